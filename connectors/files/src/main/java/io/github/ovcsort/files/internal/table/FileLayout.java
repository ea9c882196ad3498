package io.github.ovcsort.files.internal.table;

import static java.util.Objects.requireNonNullElse;

import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.scan.CsvScanner;
import io.github.ovcsort.files.internal.scan.RowLimit;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the user has said about a file. Null stands for "find out". It is changed only inside {@link #with}. */
public final class FileLayout implements Cloneable {
    public @Nullable Format format;
    public @Nullable Byte delimiter;
    public @Nullable Charset encoding;
    public @Nullable Integer skip;
    public @Nullable Integer footer;
    public boolean header = true;
    /** Whether the user has said that there is a header, which CSV has by default. */
    public boolean headerStated;

    public boolean quotes = true;
    public byte escape = CsvScanner.NO_ESCAPE;
    public boolean decimalComma;
    public boolean zeroEnded;
    public boolean escapeFormulas = true;
    public boolean forExcel;

    /** The class whose properties are the columns to write. */
    public @Nullable Class<?> columns;

    public BadRows.@Nullable Listener onBadRow;
    public @Nullable Long maxBadRows;

    /** Null if a bad row is an error. Only a layout {@linkplain #forOneRun for one run} has any. */
    public @Nullable BadRows badRows;

    /** Whether {@code "",""} is a row. It is where an empty string differs from null. */
    public boolean keepsQuotedRows;

    public RowLimit rowLimit = RowLimit.of(8 * Sizes.MIB, "Raise it with maxRowBytes.");
    public Consumer<String> notices = Wording.inJava(FileLayout::log);

    /** A copy with a change. */
    public FileLayout with(Consumer<FileLayout> change) {
        try {
            FileLayout copy = (FileLayout) clone();
            change.accept(copy);
            return copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** The format of the file with this name. A delimiter implies columns. */
    public Format formatOf(String name) {
        return format != null ? format : Format.of(name, delimiter == null ? Format.LINES : Format.CSV);
    }

    /** As {@link #formatOf}, for a file that is known to have columns. */
    public Format columnFormatOf(String name) {
        return formatOf(name) == Format.TSV ? Format.TSV : Format.CSV;
    }

    public static void requirePlainAscii(String role, char character) {
        if (character == 0 || character > '~' || "\"\r\n".indexOf(character) >= 0) {
            throw new IllegalArgumentException(Texts.quote(String.valueOf(character)) + " cannot be " + role
                    + ". Use an ASCII character other than a quote or a line end.");
        }
    }

    private static void log(String notice) {
        System.getLogger("io.github.ovcsort.files").log(System.Logger.Level.WARNING, notice);
    }

    /** The same, for a look at rows that will be read again. */
    public FileLayout quiet() {
        return with(copy -> {
            copy.notices = notice -> {};
            copy.badRows = badRows == null ? null : new BadRows((line, text, reason) -> {}, Long.MAX_VALUE);
        });
    }

    /** The same, with a count of bad rows of its own. If nobody else takes those, each gets a notice. */
    public FileLayout forOneRun() {
        if (onBadRow == null && maxBadRows == null) {
            return this;
        }
        BadRows.Listener listener =
                onBadRow != null ? onBadRow : (line, text, reason) -> notices.accept(reason + " The row was left out.");
        return with(copy -> copy.badRows = new BadRows(listener, requireNonNullElse(maxBadRows, Long.MAX_VALUE)));
    }
}
