package io.github.ovcsort.reactor.internal.join;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.DiffMemory;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.held.Group;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/**
 * Compares two ordered inputs. A key that only one has passes through. Of any other, the elements of both sides are
 * collected, those that are equal cancel out, and the rest pair off.
 */
public final class MergeDiff<T, C> extends HoldingDrain<C> {
    /** A null {@code same} stands for {@code equals}, which lets a hash table find the pairs. */
    public record Spec<T, C>(
            Publisher<? extends T> before,
            Publisher<? extends T> after,
            KeySpec<? super T> key,
            @Nullable BiPredicate<? super T, ? super T> same,
            MergeJoin.Pairing<T, T, C> change,
            SortConfig settings) {}

    private static final JoinKeys.Names NAMES = new JoinKeys.Names("diff", "first", "second");

    private enum Phase {
        SEEK,
        COLLECT,
        PAIR,
        FINISHED
    }

    private final Spec<T, C> spec;
    private final JoinSide<T> before;
    private final JoinSide<T> after;
    private final DiffMemory<T> memory;

    /** The elements of the current key that have been neither emitted nor discarded. */
    private Deque<T> befores = new ArrayDeque<>();

    private Deque<T> afters = new ArrayDeque<>();
    private long collected;
    private Phase phase = Phase.SEEK;

    private MergeDiff(CoreSubscriber<? super C> actual, Spec<T, C> spec) {
        super(actual, spec.settings());
        JoinKeys keys = new JoinKeys(NAMES, spec.key(), spec.key());
        this.spec = spec;
        this.before = new JoinSide<T>(JoinKeys.LEFT, newInput(spec.before(), MergeJoin.PREFETCH), spec.key(), keys);
        this.after = new JoinSide<T>(JoinKeys.RIGHT, newInput(spec.after(), MergeJoin.PREFETCH), spec.key(), keys);
        this.memory = new DiffMemory<>(spec.settings(), this);
    }

    public static <T, C> Flux<C> of(Spec<T, C> spec) {
        return new DrainFlux<C>(
                "sortedDiff",
                List.of(spec.before(), spec.after()),
                MergeJoin.PREFETCH,
                Attr.RunStyle.ASYNC,
                actual -> new MergeDiff<>(actual, spec));
    }

    @Override
    public Next prepare() {
        while (!hasEnded()) {
            reportIfDue();
            if (phase == Phase.FINISHED) {
                return Next.FINISHED;
            }
            if (phase == Phase.PAIR && !(befores.isEmpty() && afters.isEmpty())) {
                return Next.READY;
            }
            if (phase == Phase.PAIR) {
                endKey();
            }
            if (!(phase == Phase.SEEK ? seek() : collect())) {
                break;
            }
        }
        return Next.WAITING;
    }

    /** Returns false if it has to wait for an input. */
    private boolean seek() {
        if (!before.load() || !after.load()) {
            return false;
        }
        if (before.head() == null && after.head() == null) {
            phase = Phase.FINISHED;
            return true;
        }
        int order = before.compareHeads(after);
        if (order <= 0) {
            hold(before, befores);
        }
        if (order >= 0) {
            hold(after, afters);
        }
        phase = order == 0 ? Phase.COLLECT : Phase.PAIR;
        return true;
    }

    /** Returns false if it has to wait for an input or for the pool. It reads whichever side has something. */
    private boolean collect() {
        if (!memory.settle(collected)) {
            return false;
        }
        boolean beforeIsKnown = before.load();
        boolean afterIsKnown = after.load();
        if (before.repeats()) {
            hold(before, befores);
        } else if (after.repeats()) {
            hold(after, afters);
        } else if (beforeIsKnown && afterIsKnown) {
            cancelEqual();
            phase = Phase.PAIR;
        } else {
            return false;
        }
        return true;
    }

    private void hold(JoinSide<T> side, Deque<T> held) {
        held.add(side.take());
        if (++collected == Group.FEW + 1) {
            befores.forEach(memory::add);
            afters.forEach(memory::add);
        } else if (collected > Group.FEW) {
            memory.add(held.getLast());
        }
    }

    private void cancelEqual() {
        BiPredicate<? super T, ? super T> same = spec.same();
        if (same == null && collected > Group.FEW) {
            cancelByHash();
        } else {
            cancelBySearch(same == null ? Object::equals : same);
        }
    }

    /** Each element from before cancels the first equal one that is left. Sides in the same order take one pass. */
    private void cancelBySearch(BiPredicate<? super T, ? super T> same) {
        for (int left = befores.size(); left > 0 && !hasEnded(); left--) {
            T old = befores.getFirst();
            T equal = null;
            for (Iterator<T> candidates = afters.iterator(); equal == null && candidates.hasNext(); ) {
                T candidate = candidates.next();
                if (same.test(old, candidate)) {
                    equal = candidate;
                    candidates.remove();
                }
            }
            discard(equal);
            keepOrDiscardFirst(befores, equal == null);
        }
    }

    /** Gives the same result: of each value, the first ones on both sides cancel. */
    private void cancelByHash() {
        Map<T, int[]> counts = new HashMap<>();
        afters.forEach(element -> counts.computeIfAbsent(element, unseen -> new int[2])[0]++);
        // A discard hook may spoil an element, so none is called while the table is in use.
        List<T> cancelled = new ArrayList<>();
        try {
            for (int left = befores.size(); left > 0; left--) {
                int[] count = counts.get(befores.getFirst());
                boolean cancels = count != null && count[1] < count[0];
                if (count != null && cancels) {
                    count[1]++;
                }
                (cancels ? cancelled : befores).add(befores.removeFirst());
            }
            for (int left = afters.size(); left > 0; left--) {
                int[] count = counts.get(afters.getFirst());
                (count != null && count[1]-- > 0 ? cancelled : afters).add(afters.removeFirst());
            }
        } finally {
            cancelled.forEach(this::discard);
        }
    }

    private void keepOrDiscardFirst(Deque<T> held, boolean keep) {
        T first = held.removeFirst();
        if (keep) {
            held.addLast(first);
        } else {
            discard(first);
        }
    }

    private void endKey() {
        if (collected > Group.FEW) {
            befores = new ArrayDeque<>();
            afters = new ArrayDeque<>();
            memory.release();
        }
        collected = 0;
        phase = Phase.SEEK;
    }

    @Override
    public C take() {
        return spec.change().of(befores.poll(), afters.poll());
    }

    @Override
    public boolean release() {
        befores.forEach(this::discard);
        afters.forEach(this::discard);
        befores.clear();
        afters.clear();
        discard(before.head() == null ? null : before.take());
        discard(after.head() == null ? null : after.take());
        endKey();
        return true;
    }

    @Override
    public Footprint footprint() {
        return memory.footprint();
    }
}
