package io.github.ovcsort.files.internal.join;

import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.internal.bytes.Sizes;

/** Counts the rows of a join's two sides that have a match, and those that have none. */
final class Matches {
    private long leftMatched;
    private long leftRows;
    private long rightMatched;
    private long rightRows;

    void addLeft(boolean matched) {
        leftRows++;
        leftMatched += matched ? 1 : 0;
    }

    void addRight(boolean matched, long rows) {
        rightRows += rows;
        rightMatched += matched ? rows : 0;
    }

    /** Says so if nothing has matched, which is more often a wrong key or format than the answer. */
    void report(Request request, Format format, boolean withCounts) {
        if (leftMatched == 0 && leftRows > 0) {
            String advice = format == Format.LINES
                    ? " They were read as lines: check " + OptionName.KEY + " and " + OptionName.FIELD_SEPARATOR
                            + ", or pass " + OptionName.FORMAT_WITH_NAMES + "."
                    : " Check " + OptionName.KEY + " and " + OptionName.RIGHT_KEY + ".";
            request.layout.notices.accept("No row of " + request.sources.get(0).name() + " has a match in "
                    + request.sources.get(1).name() + (rightRows == 0 ? ", which has no rows." : "." + advice));
        }
        if (withCounts) {
            request.layout.notices.accept(
                    describe("left", leftMatched, leftRows) + "; " + describe("right", rightMatched, rightRows));
        }
    }

    private static String describe(String side, long matched, long rows) {
        return side + " matched " + Sizes.count(matched) + "; " + side + " unmatched " + Sizes.count(rows - matched);
    }
}
