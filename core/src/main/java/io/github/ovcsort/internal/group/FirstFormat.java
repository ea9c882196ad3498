package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.records.GroupLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the first elements of each group. */
public final class FirstFormat<T, K extends @Nullable Object> extends MemberFormat<T, K, List<T>> {
    private final int count;

    public FirstFormat(GroupSpec<T, K> spec, int count) {
        super(spec);
        this.count = count;
    }

    @Override
    public Rules rules() {
        Rules all = new Rules(this, null, Rules.NO_LIMIT, false);
        return count == 0 ? all.withLimit(0) : all.withGroupLimit(new GroupLimit(this, count));
    }

    @Override
    public Builder<List<T>> begin(long heapBytes) {
        return releases.newList(this::decode);
    }

    @Override
    void contend(RecordView record, long number) {
        releases.contend(record, prefixLength(record), number, count, Rules.NO_LIMIT);
    }
}
