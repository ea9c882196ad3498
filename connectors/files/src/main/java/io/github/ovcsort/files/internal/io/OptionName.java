package io.github.ovcsort.files.internal.io;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;

/**
 * An option that a message can tell its reader to change. It prints in both spellings, with the marks of {@link Wording},
 * so that a shell user reads {@code --no-header} and a Java caller {@code noHeader()}. Such a message goes into a
 * {@code SortException}, an {@code OptionException} or a notice, and is not escaped afterwards.
 */
public record OptionName(String flag, String call) {
    public static final OptionName MEMORY = new OptionName("--memory", "memory()");
    public static final OptionName MAX_SPILL = new OptionName("--max-spill", "maxSpill");
    public static final OptionName RESUME = new OptionName("--resume", "resumeIn()");
    public static final OptionName OUTPUT = new OptionName("-o", "writeTo()");
    public static final OptionName REJECTS = new OptionName("--rejects", "rejects()");
    public static final OptionName IGNORE = new OptionName("--ignore", "ignore()");

    public static final OptionName FORMAT = new OptionName("--format", "format()");
    public static final OptionName FORMAT_LINES = new OptionName("--format lines", "format(FileFormat.LINES)");
    public static final OptionName FORMAT_CSV = new OptionName("--format csv", "format(FileFormat.CSV)");
    public static final OptionName FORMAT_TABLE =
            new OptionName("--format csv or tsv", "format(FileFormat.CSV) or TSV");
    public static final OptionName FORMAT_WITH_NAMES =
            new OptionName("--format csv, tsv or jsonl", "format(FileFormat.CSV), TSV or JSONL");
    public static final OptionName DELIMITER = new OptionName("--delimiter", "delimiter()");
    public static final OptionName HEADER = new OptionName("--header", "header()");
    public static final OptionName NO_HEADER = new OptionName("--no-header", "noHeader()");
    public static final OptionName NO_QUOTES = new OptionName("--no-quotes", "noQuotes()");
    public static final OptionName ESCAPE = new OptionName("--escape", "escape()");
    public static final OptionName SKIP = new OptionName("--skip", "skip()");
    public static final OptionName FOOTER = new OptionName("--footer", "footer()");
    public static final OptionName ENCODING = new OptionName("--encoding", "encoding()");
    public static final OptionName ALIGN_COLUMNS = new OptionName("--align-columns", "alignColumns()");
    public static final OptionName FIELD_SEPARATOR = new OptionName("-t", "fieldSeparator()");
    public static final OptionName ZERO_TERMINATED = new OptionName("-z", "zeroTerminated()");

    public static final OptionName KEY = new OptionName("-k", "by()");
    public static final OptionName RIGHT_KEY = new OptionName("--right-key", "rightBy()");
    public static final OptionName PER = new OptionName("--per", "per()");
    public static final OptionName SUM = new OptionName("--sum", "sum()");
    public static final OptionName MEAN = new OptionName("--mean", "mean()");
    public static final OptionName LIMIT = new OptionName("--limit", "limit()");
    public static final OptionName KEEP = new OptionName("--unique or --keep", "distinct()");
    public static final OptionName MERGE = new OptionName("-m", "mergingLeniently()");
    public static final OptionName LOCALE = new OptionName("--locale", "locale()");
    public static final OptionName ORDERING = new OptionName(
            "-t, -s, -z, --locale or an order such as -n",
            "fieldSeparator(), stable(), zeroTerminated(), locale() or order()");
    public static final OptionName DECIMAL_MARK =
            new OptionName("--decimal-comma or --decimal-point", "decimalComma() or decimalPoint()");
    public static final OptionName DECIMAL_COMMA = new OptionName("--decimal-comma", "decimalComma()");
    public static final OptionName DECIMAL_POINT = new OptionName("--decimal-point", "decimalPoint()");
    public static final OptionName TIME_FORMAT = new OptionName("--time-format", "timeFormat()");
    public static final OptionName ZONE = new OptionName("--zone", "zone()");
    public static final OptionName INVALID = new OptionName("--invalid", "invalid()");
    public static final OptionName INVALID_LAST = new OptionName("--invalid last", "invalid(InvalidValues.LAST)");

    /** For advice that differs by more than a name. */
    public static String either(String toShellUser, String toJavaCaller) {
        return Wording.option(toJavaCaller, toShellUser);
    }

    /** With a number or a placeholder: {@code --skip 2}, or {@code skip(2)}. */
    public String with(Object value) {
        return with(value.toString(), value.toString());
    }

    /** With a value that a shell and Java write in different ways. */
    public String with(String inShell, String inJava) {
        return either(flag + " " + inShell, call.substring(0, call.length() - 1) + inJava + ")");
    }

    /** With text that is quoted so that it can be pasted. */
    public String withText(String text) {
        return with("'" + Texts.escape(text).replace("'", "'\\''") + "'", literal(text));
    }

    /** Followed by another option. */
    public String and(String next) {
        return this + either(" ", ".") + next;
    }

    /** Text as Java source. */
    public static String literal(String text) {
        return '"' + Texts.escape(text.replace("\\", "\\\\")).replace("\"", "\\\"") + '"';
    }

    @Override
    public String toString() {
        return either(flag, call);
    }
}
