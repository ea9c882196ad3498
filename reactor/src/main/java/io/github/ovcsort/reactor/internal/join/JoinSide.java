package io.github.ovcsort.reactor.internal.join;

import io.github.ovcsort.internal.join.JoinKeys;
import io.github.ovcsort.internal.key.KeyColumn;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One input of a join or a diff, with its next element, the head, whose place in the order has been checked. */
final class JoinSide<T> {
    private final int side;
    private final Input<T> input;
    private final List<? extends KeyColumn<? super T>> columns;
    private final JoinKeys keys;

    private @Nullable T head;
    private @Nullable Object[] key;
    private @Nullable Object[] previousKey;
    private boolean repeats;

    JoinSide(int side, Input<T> input, KeySpec<? super T> spec, JoinKeys keys) {
        this.side = side;
        this.input = input;
        this.columns = spec.columns();
        this.keys = keys;
        this.key = new Object[columns.size()];
        this.previousKey = new Object[columns.size()];
    }

    /** Reads a head if there is none. It returns true when there is one, or there will be no more. */
    boolean load() {
        if (head != null) {
            return true;
        }
        T element = input.poll();
        if (element == null) {
            return input.isExhausted();
        }
        head = element;
        readKey(element);
        int order = input.taken() == 1 ? 1 : keys.compare(side, key, side, previousKey);
        if (order < 0) {
            throw Disorder.in(keys.describe(side), side, input.taken() - 1);
        }
        repeats = order == 0;
        return true;
    }

    private void readKey(T element) {
        @Nullable Object[] free = previousKey;
        previousKey = key;
        key = free;
        for (int i = 0; i < key.length; i++) {
            key[i] = keys.admit(side, i, columns.get(i).valueOf(element));
        }
    }

    @Nullable
    T head() {
        return head;
    }

    /** Whether there is a head, with the key of the element before it. */
    boolean repeats() {
        return head != null && repeats;
    }

    boolean canMatch() {
        return JoinKeys.canMatch(key);
    }

    /** Compares the heads. A side that has none comes last. */
    int compareHeads(JoinSide<?> other) {
        if (head == null || other.head == null) {
            return head == null ? 1 : -1;
        }
        return keys.compare(side, key, other.side, other.key);
    }

    T take() {
        T taken = Objects.requireNonNull(head);
        head = null;
        return taken;
    }
}
