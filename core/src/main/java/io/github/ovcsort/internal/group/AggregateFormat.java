package io.github.ovcsort.internal.group;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.Combiner;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Combines a value of each element into one for each group, wherever two records of a group meet. */
public final class AggregateFormat<T, K extends @Nullable Object, A> extends EntryFormat<T, K, A> {
    private final Function<? super T, ? extends A> value;
    private final BinaryOperator<A> operator;

    /** Neither function may return null. */
    public AggregateFormat(GroupSpec<T, K> spec, Function<? super T, ? extends A> value, BinaryOperator<A> operator) {
        super(spec, true);
        this.value = value;
        this.operator = operator;
    }

    @Override
    public Rules rules() {
        Combiner combiner = new Combiner(limit, "A result of aggregate") {
            @Override
            protected void combine(RecordView earlier, RecordView later, ByteSink payload) {
                payload.write(earlier.bytes, earlier.keyEnd, valueStart(earlier) - earlier.keyEnd);
                codec.encode(operator.apply(decodeValue(earlier), decodeValue(later)), payload);
                releases.combined(earlier, later);
            }

            @Override
            public boolean isRepeatable() {
                return !releases.hasReferences();
            }
        };
        return new Rules(this, combiner, Rules.NO_LIMIT, false);
    }

    @Override
    void encodeValue(T element, ByteSink sink) {
        codec.encode(value.apply(element), sink);
    }

    @Override
    @SuppressWarnings("unchecked") // What was encoded was an A.
    A decodeValue(RecordView record) {
        return (A) codec.decode(record.bytes, valueStart(record), record.end);
    }
}
