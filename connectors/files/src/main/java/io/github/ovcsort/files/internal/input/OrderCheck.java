package io.github.ovcsort.files.internal.input;

import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.scan.RowScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes the keys of rows that must already be in order, and names the line of the first that is not. */
public final class OrderCheck {
    private final boolean strict;
    private final String remedy;
    /** Hears of the first disorder, if that is no error. */
    private @Nullable Consumer<String> notices;

    private boolean excused;
    private final ByteSink previous = new ByteSink();
    private long previousLine;

    /** With {@code strict}, equal keys are out of order too. */
    public OrderCheck(boolean strict, String remedy) {
        this.strict = strict;
        this.remedy = remedy;
    }

    /** The check of one input of a merge, or null where it would only remark on what a sort puts right anyway. */
    static @Nullable OrderCheck forMerge(Request request, RowReader reader) {
        OrderCheck check = new OrderCheck(false, " Pass the keys that the file was sorted by, or use sort.");
        if (!request.lenient || reader.format() != Format.LINES) {
            return check;
        }
        check.notices = request.layout.notices;
        return request.sources.size() <= request.mostOpenInputs() ? check : null;
    }

    public void take(byte[] key, int from, int to, RowParser rows) {
        RowScanner scanner = rows.reader.scanner();
        int order =
                previousLine == 0 ? -1 : Arrays.compareUnsigned(previous.array(), 0, previous.size(), key, from, to);
        if (!excused && (order > 0 || (order == 0 && strict))) {
            String problem = scanner.where() + ": "
                    + Texts.quote(scanner.content(new Span()).toString())
                    + (order > 0 ? " is out of order: it belongs before line " : " repeats the key of line ")
                    + previousLine + ".";
            if (notices == null) {
                throw new OutOfOrderException(problem + remedy, rows.input, rows.rows.value - 1);
            }
            notices.accept(problem + " So the result is not in order. Leave out " + OptionName.MERGE + " to sort it.");
            excused = true;
        }
        previous.setSize(0);
        previous.write(key, from, to - from);
        previousLine = scanner.line();
    }
}
