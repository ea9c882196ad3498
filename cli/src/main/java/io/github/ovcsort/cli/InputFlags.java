package io.github.ovcsort.cli;

import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileFormat;
import io.github.ovcsort.files.FileJob;
import io.github.ovcsort.files.FileOptions;
import io.github.ovcsort.files.FileSort;
import java.io.File;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.IllformedLocaleException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The input files, their keys and their layout. */
final class InputFlags {
    static final Path STANDARD = Path.of("-");

    private final Flag<List<Path>> files;
    private final @Nullable Flag<Path> listOfFiles;
    private final Flag<Boolean> zeroTerminated;
    private final KeyFlags keys;
    private final Flag<String> locale;
    private final Flag<String> separator;
    private final Flag<FileFormat> format;
    private final Flag<String> delimiter;
    private final Flag<Boolean> header;
    private final Flag<Boolean> noHeader;
    private final Flag<Boolean> noQuotes;
    private final Flag<String> escape;
    private final Flag<Integer> skip;
    private final Flag<Integer> footer;
    private final Flag<String> encoding;
    private @Nullable List<Path> paths;

    InputFlags(Flags flags, String arity) {
        this(flags, arity, "A key. Repeat it to break ties. The whole row by default.");
    }

    InputFlags(Flags flags, String arity, String keyDescription) {
        files = flags.files(
                arity, arity.startsWith("0") ? "Standard input by default, or for -." : "May be in gzip or zstd.");
        listOfFiles = arity.equals("0..*")
                ? flags.value(
                        Path.class, "LIST", "Names the files, each ended by a zero byte. May be -.", "--files0-from")
                : null;
        keys = new KeyFlags(flags, keyDescription);
        locale = flags.value(String.class, "TAG", "Text in the order of a language, such as sv or de-AT.", "--locale");
        separator = flags.value(
                String.class, "C", "Between the fields of a line, in place of blanks.", "-t", "--field-separator");
        zeroTerminated = flags.toggle("Lines end in a zero byte.", "-z", "--zero-terminated");
        format = flags.choice(FileFormat.class, "From the extension by default, and otherwise lines.", "--format");
        delimiter =
                flags.value(String.class, "C", "Between values, such as ';' or tab. Found by default.", "--delimiter");
        header = flags.toggle("The first row is a header, whatever it looks like.", "--header");
        noHeader = flags.toggle("The first row of CSV is data.", "--no-header");
        noQuotes = flags.toggle("Quotes in CSV are ordinary characters.", "--no-quotes");
        escape = flags.value(String.class, "C", "Escapes quotes and delimiters in CSV, such as '\\'.", "--escape");
        skip = flags.value(Integer.class, "N", "Lines above the header. A sort keeps them on top.", "--skip");
        footer = flags.value(Integer.class, "N", "Lines below the data. A sort keeps them there.", "--footer");
        encoding =
                flags.value(String.class, "NAME", "For text with no byte order mark that is not UTF-8.", "--encoding");
    }

    boolean areNamed() {
        return !files.or(List.of()).isEmpty() || (listOfFiles != null && listOfFiles.get() != null);
    }

    /** The inputs. A list of them is read only once. */
    List<Path> paths(Console console) {
        Path list = listOfFiles == null ? null : listOfFiles.get();
        if (list != null && !files.or(List.of()).isEmpty()) {
            throw new IllegalArgumentException("--files0-from names all the files. Put the others in its list too.");
        }
        if (paths == null) {
            paths = list == null ? files.or(List.of(STANDARD)) : FileList.read(list, console);
        }
        if (paths.indexOf(STANDARD) != paths.lastIndexOf(STANDARD)) {
            throw new IllegalArgumentException("Standard input can be read only once. Name - no more than once.");
        }
        return paths;
    }

    String[] keys() {
        return keys.keys();
    }

    /** A sort of the inputs, which shows how far it has read under {@code activity}. */
    FileSort toSort(Console console, String activity) {
        return applyTo(FileSort.of().by(keys()), console, activity);
    }

    /** Gives a job its inputs, and all that is said of them but the keys. */
    <J extends FileJob<J>> J applyTo(J job, Console console, String activity) {
        job = keys.applyTo(job).reading(layout().onNotice(console.notices()));
        String between = separator.get();
        job = between == null ? job : job.fieldSeparator(between.equals("\\0") ? 0 : characterOf("-t", between));
        job = zeroTerminated.isOn() ? job.zeroTerminated() : job;
        String tag = locale.get();
        job = tag == null ? job : job.locale(localeOf(tag));
        for (Path path : paths(console)) {
            job = path.equals(STANDARD) ? job.and(console.input(), "standard input") : job.and(path);
        }
        if (!console.showsProgress()) {
            return job;
        }
        long total = totalSize(paths(console));
        return job.onRead(bytes -> console.showBytes(activity, bytes, total));
    }

    /** Takes the names of POSIX too, such as {@code sv_SE.UTF-8}. */
    private static Locale localeOf(String tag) {
        try {
            return new Locale.Builder()
                    .setLanguageTag(tag.split("[.]", 2)[0].replace('_', '-'))
                    .build();
        } catch (IllformedLocaleException e) {
            throw Flags.badValue(
                    "--locale", tag, "Give a language such as sv or de-AT, or leave it out for the order of bytes.");
        }
    }

    /** Or -1 if an input is not a plain file. */
    private static long totalSize(List<Path> paths) {
        long total = 0;
        for (Path path : paths) {
            File file = path.equals(STANDARD) ? new File("/dev/stdin") : path.toFile();
            if (!file.isFile()) {
                return -1;
            }
            total += file.length();
        }
        return total;
    }

    private FileOptions layout() {
        FileOptions options = FileOptions.defaults();
        FileFormat named = format.get();
        options = named == null ? options : options.format(named);
        String between = delimiter.get();
        if (between != null && (named == FileFormat.LINES || named == FileFormat.JSONL)) {
            throw new IllegalArgumentException("--delimiter is for CSV and TSV. Leave out --format, or --delimiter.");
        }
        options = between == null ? options : options.delimiter(characterOf("--delimiter", between));
        if (header.isOn() && noHeader.isOn()) {
            throw new IllegalArgumentException("--header and --no-header contradict each other. Pass one of them.");
        }
        options = header.isOn() ? options.header() : options;
        options = noHeader.isOn() ? options.noHeader() : options;
        options = noQuotes.isOn() ? options.noQuotes() : options;
        String escaping = escape.get();
        if (escaping != null && escaping.length() != 1) {
            throw Flags.badValue("--escape", escaping, "Give one character, such as '\\'.");
        }
        options = escaping == null ? options : options.escape(escaping.charAt(0));
        options = skip.get() == null ? options : options.skip(skip.or(0));
        options = footer.get() == null ? options : options.footer(footer.or(0));
        String charset = encoding.get();
        return charset == null ? options : options.encoding(charsetOf(charset));
    }

    private static char characterOf(String flag, String text) {
        if (text.equals("\\t") || text.equalsIgnoreCase("tab")) {
            return '\t';
        }
        if (text.length() != 1) {
            throw Flags.badValue(flag, text, "Give one character, or the word tab.");
        }
        return text.charAt(0);
    }

    private static Charset charsetOf(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Flags.badValue("--encoding", name, "Give a name such as UTF-8, windows-1251 or Shift_JIS.");
        }
    }
}
