package io.github.ovcsort.files.internal.group;

import io.github.ovcsort.files.internal.group.Aggregate.Operation;
import io.github.ovcsort.files.internal.output.Sections;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.Combiner;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;
import java.util.Arrays;
import java.util.List;

/** Makes one of two records of a {@link GroupForm}. Of equal extremes, and of the keys' spellings, the earlier stays. */
final class GroupCombiner extends Combiner {
    /** Larger payloads are not worth keeping a buffer for. */
    private static final int MOST_IN_PLACE = 4 * Sizes.KIB;

    private static final ThreadLocal<ByteSink> SCRATCH = ThreadLocal.withInitial(ByteSink::new);

    private final List<Aggregate> aggregates;

    GroupCombiner(List<Aggregate> aggregates, RecordLimit limit) {
        super(limit, "The row of a group");
        this.aggregates = aggregates;
    }

    @Override
    protected boolean combineInPlace(RecordView earlier, RecordView later) {
        if (Math.max(earlier.end - earlier.keyEnd, later.end - later.keyEnd) > MOST_IN_PLACE) {
            return false;
        }
        ByteSink combined = SCRATCH.get();
        combined.setSize(0);
        if (combineAggregates(earlier, later, combined) - earlier.keyEnd != combined.size()) {
            return false;
        }
        System.arraycopy(combined.array(), 0, earlier.bytes, earlier.keyEnd, combined.size());
        Collapse.ADD_COUNTS.apply(earlier, later);
        return true;
    }

    @Override
    protected void combine(RecordView earlier, RecordView later, ByteSink payload) {
        int columns = combineAggregates(earlier, later, payload);
        payload.write(earlier.bytes, columns, earlier.end - Long.BYTES - columns);
        payload.writeLong(GroupForm.countOf(earlier) + GroupForm.countOf(later));
    }

    /** Returns where those of the earlier record end. */
    private int combineAggregates(RecordView earlier, RecordView later, ByteSink sink) {
        byte[] a = earlier.bytes;
        byte[] b = later.bytes;
        int aAt = earlier.keyEnd;
        int bAt = later.keyEnd;
        for (int i = 0; i < aggregates.size(); i++) {
            Operation operation = aggregates.get(i).operation();
            int aFrom = Sections.from(aAt);
            int bFrom = Sections.from(bAt);
            aAt = Sections.to(a, aAt);
            bAt = Sections.to(b, bAt);
            int opened = Sections.open(sink);
            if (aFrom < aAt && bFrom < bAt && operation.adds()) {
                int counted = operation == Operation.MEAN ? Long.BYTES : 0;
                if (counted > 0) {
                    sink.writeLong(Bytes.getLong(a, aFrom) + Bytes.getLong(b, bFrom));
                }
                Sums.add(a, aFrom + counted, aAt, b, bFrom + counted, bAt, sink);
            } else if (aFrom == aAt || (bFrom < bAt && beats(operation, b, bFrom, a, aFrom))) {
                sink.write(b, bFrom, bAt - bFrom);
            } else {
                sink.write(a, aFrom, aAt - aFrom);
            }
            Sections.close(sink, opened);
        }
        return aAt;
    }

    private static boolean beats(Operation operation, byte[] a, int aAt, byte[] b, int bAt) {
        int order = Arrays.compareUnsigned(
                a, Sections.from(aAt), Sections.to(a, aAt), b, Sections.from(bAt), Sections.to(b, bAt));
        return operation == Operation.MIN ? order < 0 : order > 0;
    }
}
