package io.github.ovcsort.files;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.bind.Mappers;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.value.TimeFormat;
import io.github.ovcsort.files.internal.scan.RowLimit;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.internal.bytes.Wording;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.ObjectMapper;

/** How a file is laid out, where that cannot be told from the file itself. Immutable. */
public final class FileOptions {
    private static final FileOptions DEFAULTS = new FileOptions(new FileLayout(), KeyRules.DEFAULTS, null);

    final FileLayout layout;
    final KeyRules rules;
    private final @Nullable ObjectMapper mapper;

    private FileOptions(FileLayout layout, KeyRules rules, @Nullable ObjectMapper mapper) {
        this.rules = rules;
        this.layout = layout;
        this.mapper = mapper;
    }

    /** Finds the format from the file's name, and the delimiter from its contents. */
    public static FileOptions defaults() {
        return DEFAULTS;
    }

    /** The format, whatever the file's name. */
    public FileOptions format(FileFormat format) {
        return with(copy -> copy.format = Format.valueOf(format.name()));
    }

    /** The ASCII character between values. */
    public FileOptions delimiter(char delimiter) {
        FileLayout.requirePlainAscii("the delimiter", delimiter);
        return with(copy -> copy.delimiter = (byte) delimiter);
    }

    /** The first row is a header, whatever it looks like. In other formats than CSV it is one more line to {@link #skip}. */
    public FileOptions header() {
        return withHeader(true);
    }

    /**
     * {@link Csv#write} takes its columns from the properties of this class, and not from the first element. So an empty
     * result has its header too. Of an element that has all of these and more, the others are left out.
     */
    public FileOptions header(Class<?> columns) {
        requireNonNull(columns, "columns");
        return with(copy -> {
            copy.header = true;
            copy.columns = columns;
        });
    }

    /** The first row of CSV is data. */
    public FileOptions noHeader() {
        return withHeader(false);
    }

    private FileOptions withHeader(boolean header) {
        return with(copy -> {
            copy.header = header;
            copy.headerStated = header;
        });
    }

    /** When CSV is read, a quote is a character like any other. */
    public FileOptions noQuotes() {
        return with(copy -> copy.quotes = false);
    }

    /**
     * When CSV is read, this character makes the next quote, delimiter, line end or escape character part of the value,
     * as the backslash does in {@code "say \"hi\""}. Doubled quotes are read with it and without it.
     */
    public FileOptions escape(char escape) {
        FileLayout.requirePlainAscii("the escape character", escape);
        return with(copy -> copy.escape = (byte) escape);
    }

    /** The number of lines above the header. A sort keeps them on top. With 0, a first row is never taken for a title. */
    public FileOptions skip(int lines) {
        requireCount("skip", lines);
        return with(copy -> copy.skip = lines);
    }

    /**
     * The number of lines below the data, not counting blank ones. A sort keeps them at the bottom. With 0, a last row
     * is never taken for totals.
     */
    public FileOptions footer(int lines) {
        requireCount("footer", lines);
        return with(copy -> copy.footer = lines);
    }

    /** The encoding that is written, and that of a file without a byte order mark. UTF-8 by default. */
    public FileOptions encoding(Charset encoding) {
        if (!encoding.canEncode()) {
            throw new IllegalArgumentException(encoding + " can only be read. Name the exact encoding.");
        }
        return with(copy -> copy.encoding = encoding);
    }

    /**
     * The default. {@link Csv#write} puts an apostrophe before text that a spreadsheet would run, such as {@code =1+1},
     * and before such text behind apostrophes of its own. {@link Csv#read} takes one away. Numbers are left alone, and
     * so is text of only digits, blanks and {@code +-().,}.
     */
    public FileOptions escapeFormulas() {
        return with(copy -> copy.escapeFormulas = true);
    }

    /** {@link Csv#write} and {@link Csv#read} leave text as it is, for a file that only programs read. */
    public FileOptions keepFormulas() {
        return with(copy -> copy.escapeFormulas = false);
    }

    /** Writers start Unicode text with a byte order mark, without which Excel garbles accents, and end rows in CRLF. */
    public FileOptions forExcel() {
        return with(copy -> copy.forExcel = true);
    }

    /**
     * Takes each row that cannot be read, and has reading go on: one that is not text or not JSON, has more values than the
     * header or text after a closing quote, or has a value that does not fit its property or key. It is called in the order
     * of the rows, on the thread that reads them, and whatever it throws ends the read.
     *
     * <p>What is no single row's fault is still an error, such as a missing column. So are an unclosed quote and a row over
     * the limit, since the next row's start is unknown. {@link FileSort#check} and {@link FileSort#explain} take no bad rows.
     */
    public FileOptions onBadRow(Consumer<BadRow> consumer) {
        requireNonNull(consumer, "consumer");
        return with(copy -> copy.onBadRow =
                (line, text, reason) -> consumer.accept(new BadRow(line, text, Wording.inJava(reason))));
    }

    /**
     * The most {@linkplain #onBadRow bad rows} in one read or job. One more is an error. If nothing else takes them, each gets
     * a {@linkplain #onNotice notice}.
     */
    public FileOptions maxBadRows(long rows) {
        requireCount("maxBadRows", rows);
        return with(copy -> copy.maxBadRows = rows);
    }

    /** Numbers are read as {@code 1.234,5}, and written to CSV as {@code 1234,5}. Those of JSON's own are not affected. */
    public FileOptions decimalComma() {
        return with(rules.with(DecimalMark.COMMA));
    }

    /** Numbers are read as {@code 1,234.5}, so that {@code 1,234} is not ambiguous, nor {@code 1.234} between semicolons. */
    public FileOptions decimalPoint() {
        return with(rules.with(DecimalMark.POINT));
    }

    /**
     * The pattern in which times are read and written, as for {@link FileJob#timeFormat}. A time that lacks one of its
     * fields, as a time of day lacks a date, stays in ISO 8601.
     */
    public FileOptions timeFormat(String pattern) {
        return with(rules.with(TimeFormat.of(pattern)));
    }

    /** The zone of times that are read without an offset, and in which instants are written. Under a pattern it is UTC by default. */
    public FileOptions zone(ZoneId zone) {
        return with(rules.with(requireNonNull(zone, "zone")));
    }

    /** The longest row that a reader accepts: 8 MiB by default, 1 GiB at most. A sort has its own record limit. */
    public FileOptions maxRowBytes(int bytes) {
        if (bytes < 1 || bytes > RowLimit.HIGHEST) {
            throw new IllegalArgumentException("maxRowBytes must be from 1 byte to 1 GiB, but is " + bytes + ".");
        }
        return with(copy -> copy.rowLimit = RowLimit.of(bytes, layout.rowLimit.remedy()));
    }

    /**
     * Hears remarks that do not stop the work, such as a count of empty rows, on the thread that does it. Their wording
     * may change. It replaces the default, a warning to the {@link System.Logger} {@code io.github.ovcsort.files}.
     */
    public FileOptions onNotice(Consumer<String> listener) {
        requireNonNull(listener, "listener");
        return with(copy -> copy.notices = Wording.inJava(listener));
    }

    /** The mapper that binds rows to classes, for one with modules or naming rules of its own. */
    public FileOptions mapper(ObjectMapper mapper) {
        return new FileOptions(layout, rules, requireNonNull(mapper, "mapper"));
    }

    ObjectMapper mapper() {
        return mapper != null ? Mappers.watched(mapper, layout.notices) : Mappers.standard();
    }

    private FileOptions with(Consumer<FileLayout> change) {
        return new FileOptions(layout.with(change), rules, mapper);
    }

    private FileOptions with(KeyRules changed) {
        return new FileOptions(layout, changed, mapper);
    }

    private static void requireCount(String option, long count) {
        if (count < 0) {
            throw new IllegalArgumentException(option + " must be 0 or more, but is " + count + ".");
        }
    }
}
