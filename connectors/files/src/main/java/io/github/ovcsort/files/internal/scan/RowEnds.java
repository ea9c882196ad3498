package io.github.ovcsort.files.internal.scan;

/**
 * Finds where a row ends without finding its values, by going from quote to quote. It agrees with {@link RowScanner}
 * and {@link CsvScanner} up to the first row that they refuse.
 */
public record RowEnds(boolean onlyLineFeeds, byte delimiter, boolean quotes, byte escape) {
    public static final int NOT_FOUND = -1;

    public static RowEnds ofLines(boolean onlyLineFeeds) {
        return new RowEnds(onlyLineFeeds, (byte) 0, false, CsvScanner.NO_ESCAPE);
    }

    /** Whether every line end is the end of a row, so that a search can start anywhere. */
    public boolean areLineEnds() {
        return !quotes && escape == CsvScanner.NO_ESCAPE;
    }

    /**
     * The position after the first row that ends at or past {@code target}, or {@link #NOT_FOUND} if more bytes are
     * needed. A row starts at 0, and a line feed stands at {@code limit}.
     */
    public int find(byte[] bytes, int target, int limit) {
        int lineEnd = lineEnd(bytes, target);
        for (int at = 0; !areLineEnds() && (at = skipQuotes(bytes, at, lineEnd, limit)) > lineEnd; ) {
            if (at >= limit) {
                return NOT_FOUND;
            }
            lineEnd = lineEnd(bytes, at);
        }
        int last = bytes[lineEnd] == '\r' ? RowScanner.skipReturns(bytes, lineEnd) : lineEnd;
        return last >= limit ? NOT_FOUND : (bytes[last] == '\n' ? last : lineEnd) + 1;
    }

    private int lineEnd(byte[] bytes, int from) {
        return onlyLineFeeds ? Words.findLineFeed(bytes, from) : Words.findOrLineFeed(bytes, from, '\r');
    }

    /** Returns {@code stop} if that is neither quoted nor escaped, and otherwise the next position that is not. */
    private int skipQuotes(byte[] bytes, int from, int stop, int limit) {
        int floor = from;
        int at = from;
        while (at < stop && (at = nextSpecial(bytes, at, stop)) < stop) {
            if (bytes[at] != '"') {
                at = afterEscape(bytes, at);
                floor = at;
            } else {
                at = startsValue(bytes, at, floor) ? afterQuoted(bytes, at, limit) : at + 1;
            }
        }
        return at;
    }

    private int nextSpecial(byte[] bytes, int from, int stop) {
        return Words.findEither(
                bytes, from, stop, quotes ? '"' : escape, escape == CsvScanner.NO_ESCAPE ? '"' : escape);
    }

    private static int afterEscape(byte[] bytes, int at) {
        return at + (bytes[at + 1] == '\r' && bytes[at + 2] == '\n' ? 3 : 2);
    }

    /** The byte before {@code floor}, if there is one, is part of a value. */
    private boolean startsValue(byte[] bytes, int quote, int floor) {
        for (int at = quote - 1; at >= floor; at--) {
            if (bytes[at] == delimiter || bytes[at] == '\n' || bytes[at] == '\r') {
                return true;
            }
            if (bytes[at] != ' ' && bytes[at] != '\t') {
                int mark = at + 1 - Span.MARK_LENGTH;
                return mark >= floor
                        && Span.hasMarkAt(bytes, mark)
                        && (mark == floor ? floor == 0 : bytes[mark - 1] == '\n' || bytes[mark - 1] == '\r');
            }
        }
        return floor == 0;
    }

    /** Returns more than {@code limit} if the quote is not closed by then. */
    private int afterQuoted(byte[] bytes, int open, int limit) {
        for (int at = open + 1; (at = nextSpecial(bytes, at, limit)) < limit; ) {
            if (bytes[at] == '"' && bytes[at + 1] != '"') {
                return at + 1;
            }
            at = bytes[at] == '"' ? at + 2 : afterEscape(bytes, at);
        }
        return limit + 1;
    }
}
