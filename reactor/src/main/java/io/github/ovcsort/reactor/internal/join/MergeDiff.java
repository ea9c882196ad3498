package io.github.ovcsort.reactor.internal.join;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.DiffGroup;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.join.JoinKeys;
import io.github.ovcsort.internal.join.Pairing;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import java.util.List;
import java.util.Objects;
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
            Pairing<T, T, C> change,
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
    private final DiffGroup<T> group;

    private Phase phase = Phase.SEEK;
    private boolean isReady;

    /** How the heads compared at the last seek. */
    private int order;

    private MergeDiff(CoreSubscriber<? super C> actual, Spec<T, C> spec) {
        super(actual, spec.settings());
        JoinKeys keys = new JoinKeys(NAMES, spec.key(), spec.key());
        this.spec = spec;
        this.before = new JoinSide<T>(JoinKeys.LEFT, newInput(spec.before(), MergeJoin.PREFETCH), spec.key(), keys);
        this.after = new JoinSide<T>(JoinKeys.RIGHT, newInput(spec.after(), MergeJoin.PREFETCH), spec.key(), keys);
        this.group = new DiffGroup<T>(spec.same(), this::discard, config, this);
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
        // The group settles even while a result awaits demand, since the pool may want its memory back.
        while (!hasEnded()) {
            reportIfDue();
            boolean settled = group.settle();
            if (phase == Phase.FINISHED) {
                return Next.FINISHED;
            }
            if (isReady) {
                return Next.READY;
            }
            if (!settled || !(phase == Phase.SEEK ? seek() : phase == Phase.COLLECT ? collect() : pair())) {
                break;
            }
        }
        return Next.WAITING;
    }

    /** Like the two below, it returns false if it has to wait for an input or for the disk. */
    private boolean seek() {
        if (!before.load() || !after.load()) {
            return false;
        }
        order = before.compareHeads(after);
        if (before.head() == null && after.head() == null) {
            phase = Phase.FINISHED;
        } else if (order == 0) {
            hold(before, group.before);
            hold(after, group.after);
            phase = Phase.COLLECT;
        } else {
            isReady = true;
        }
        return true;
    }

    /** It reads whichever side has something. */
    private boolean collect() {
        boolean beforeIsKnown = before.load();
        boolean afterIsKnown = after.load();
        if (before.repeats()) {
            hold(before, group.before);
        } else if (after.repeats()) {
            hold(after, group.after);
        } else if (beforeIsKnown && afterIsKnown && group.cancelEqual()) {
            phase = Phase.PAIR;
        } else {
            return false;
        }
        return true;
    }

    /** The head stays with its input until it is held, so that it is discarded if that fails. */
    private void hold(JoinSide<T> input, DiffGroup<T>.Side held) {
        held.add(Objects.requireNonNull(input.head()));
        input.take();
    }

    private boolean pair() {
        if (!group.before.load() || !group.after.load()) {
            return false;
        }
        isReady = group.before.hasHead() || group.after.hasHead();
        if (!isReady && group.clear()) {
            phase = Phase.SEEK;
        }
        return isReady || phase == Phase.SEEK;
    }

    @Override
    public C take() {
        isReady = false;
        if (phase == Phase.PAIR) {
            return spec.change().of(group.before.poll(), group.after.poll());
        }
        return order < 0 ? spec.change().of(before.take(), null) : spec.change().of(null, after.take());
    }

    @Override
    public boolean release() {
        discard(before.head() == null ? null : before.take());
        discard(after.head() == null ? null : after.take());
        return group.close();
    }

    @Override
    public Footprint footprint() {
        return group.footprint();
    }
}
