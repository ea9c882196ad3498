package io.github.ovcsort.files.internal.job;

import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.files.internal.job.Inputs.Input;
import io.github.ovcsort.files.internal.scan.RowScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.Arrays;

/** Takes rows that must already be in order, and names the line of the first that is not. */
final class OrderCheck {
    private final boolean strict;
    private final String remedy;
    private byte[] previous = {};
    private long previousLine;

    /** With {@code strict}, equal keys are out of order too. */
    OrderCheck(boolean strict, String remedy) {
        this.strict = strict;
        this.remedy = remedy;
    }

    KeyedRow take(Input input) {
        KeyedRow row = input.row();
        RowScanner scanner = input.reader.scanner();
        int order = previousLine == 0 ? -1 : Arrays.compareUnsigned(previous, row.key);
        if (order > 0 || (order == 0 && strict)) {
            throw new OutOfOrderException(
                    scanner.where() + ": "
                            + Texts.quote(scanner.content(new Span()).toString())
                            + (order > 0 ? " is out of order: it belongs before line " : " repeats the key of line ")
                            + previousLine + "." + remedy,
                    input.number,
                    input.rows - 1);
        }
        previous = row.key;
        previousLine = scanner.line();
        return row;
    }
}
