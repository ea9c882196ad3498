package io.github.ovcsort.files.internal.join;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.io.Cancellation;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.output.Dialect;
import io.github.ovcsort.files.internal.output.Header;
import io.github.ovcsort.files.internal.output.ResultRows;
import io.github.ovcsort.files.internal.sort.TwoInputs;
import io.github.ovcsort.files.internal.table.Format;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spool.RecordSpool;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Carries out {@code join}. The right input is read first, so its rows come first under each key. They are set aside, and
 * each left row that follows is written with all of them.
 */
public final class Joining implements TwoInputs.Matcher {
    /** Which rows the result has: the pairs, and those of either side that have no match. */
    public record Kept(boolean pairs, boolean left, boolean right) {}

    private final Dialect dialect;
    private final JoinSide leftSide;
    private final @Nullable JoinSide rightSide;
    private final Kept kept;

    /** The right rows with the latest key. */
    private final RecordSpool group;

    private final ByteSink key = new ByteSink();
    private final RecordView partner = new RecordView();
    private boolean matched;
    private @Nullable JoinedRows joined;

    private Joining(Dialect dialect, JoinSide leftSide, @Nullable JoinSide rightSide, Kept kept, RecordSpool group) {
        this.dialect = dialect;
        this.leftSide = leftSide;
        this.rightSide = rightSide;
        this.kept = kept;
        this.group = group;
    }

    /** Returns the number of rows written. With no {@code rightKeys}, both sides have the request's. */
    public static long write(
            Request request, List<ColumnKey> rightKeys, Kept kept, Supplier<Output> target, Cancellation cancelled) {
        try (TwoInputs inputs = new TwoInputs(request, "join", cancelled);
                Output output = target.get();
                RecordSpool group = new RecordSpool(inputs.settings)) {
            JoinSide left = (JoinSide) inputs.open(
                    reader -> new JoinSide(reader, leftPlan(request, inputs, reader), inputs.dialect(), false, false));
            JoinSide right = (JoinSide) inputs.open(reader -> {
                KeyPlan like = left == null ? leftPlan(request, inputs, reader) : left.plan();
                KeyPlan plan = inputs.plannerFor(reader)
                        .forMatching(rightKeys.isEmpty() ? keysOf(request, reader) : rightKeys, like);
                return new JoinSide(reader, plan, inputs.dialect(), left != null, left != null && kept.right());
            });
            long rows = 0;
            if (left != null) {
                rows = inputs.match(1, new Joining(inputs.dialect(), left, right, kept, group), output);
            } else if (right != null && kept.right()) {
                // An empty file has no columns, so the right rows keep all of theirs.
                rows = inputs.match(
                        1, new Joining(inputs.dialect(), right, null, new Kept(false, true, false), group), output);
            }
            inputs.publish(output);
            return rows;
        }
    }

    private static KeyPlan leftPlan(Request request, TwoInputs inputs, RowReader reader) {
        return inputs.plannerFor(reader).forMatching(keysOf(request, reader), KeyPlan.Rest.ARRIVAL);
    }

    private static List<ColumnKey> keysOf(Request request, RowReader reader) {
        if (request.keys.isEmpty() && reader.format() != Format.LINES) {
            throw new OptionException("Nothing says which rows of " + reader.name() + " match. Name a column with "
                    + OptionName.KEY + ".");
        }
        return request.keys.isEmpty() ? ColumnKey.parseAll(OptionName.KEY, "1,1") : request.keys;
    }

    @Override
    public Header header() {
        joined = JoinedRows.of(dialect, leftSide, kept.pairs() ? rightSide : null);
        return joined.header;
    }

    @Override
    public void take(RecordView record, ResultRows rows) {
        if (group.size() > 0
                && !Arrays.equals(key.array(), 0, key.size(), record.bytes, record.keyStart, record.keyEnd)) {
            end(rows);
        }
        switch (record.bytes[record.keyEnd]) {
            case JoinSide.RIGHT -> setAside(record);
            case JoinSide.RIGHT | JoinSide.NULL_KEY -> writeIf(kept.right(), null, record, rows);
            default -> takeLeft(record, rows);
        }
    }

    private void setAside(RecordView right) {
        if (group.size() == 0) {
            key.setSize(0);
            key.write(right.bytes, right.keyStart, right.keyLength());
        } else if (!kept.pairs()) {
            return;
        }
        group.add(right.bytes, right.keyEnd, right.end);
    }

    private void takeLeft(RecordView left, ResultRows rows) {
        matched = group.size() > 0;
        if (!matched) {
            writeIf(kept.left(), left, null, rows);
        } else if (kept.pairs()) {
            writeGroup(left, rows);
        }
    }

    /** Ends the latest key. */
    @Override
    public void end(ResultRows rows) {
        if (!matched && kept.right()) {
            writeGroup(null, rows);
        }
        group.clear();
        matched = false;
    }

    private void writeGroup(@Nullable RecordView left, ResultRows rows) {
        for (group.rewind(); group.next(partner); ) {
            writeIf(true, left, partner, rows);
        }
    }

    private void writeIf(boolean wanted, @Nullable RecordView left, @Nullable RecordView right, ResultRows rows) {
        if (wanted) {
            requireNonNull(joined).write(left, right, rows.sink());
            rows.endRow();
        }
    }
}
