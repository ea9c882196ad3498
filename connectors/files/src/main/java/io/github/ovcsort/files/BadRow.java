package io.github.ovcsort.files;

/** A row that could not be read, and was {@linkplain FileOptions#onBadRow set aside}. */
public final class BadRow {
    private final long line;
    private final String text;
    private final String reason;

    BadRow(long line, String text, String reason) {
        this.line = line;
        this.text = text;
        this.reason = reason;
    }

    /** The line on which the row starts, from 1. */
    public long line() {
        return line;
    }

    /** The row as it was written, without its line end. A byte that is not UTF-8 is spelled out, as in {@code \xE9}. */
    public String text() {
        return text;
    }

    /** The message with which the row would have ended the read. It names the input, and its wording may change. */
    public String reason() {
        return reason;
    }

    @Override
    public String toString() {
        return reason;
    }
}
