package io.github.ovcsort.reactor.internal.join;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.held.Footprint;
import io.github.ovcsort.internal.held.JoinGroup;
import io.github.ovcsort.internal.join.JoinKeys;
import io.github.ovcsort.internal.join.JoinRule;
import io.github.ovcsort.internal.join.Pairing;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.HoldingDrain;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/**
 * Joins two ordered inputs. The right elements of one key are paired with its first left element as they arrive, and
 * kept in a {@link JoinGroup} for the later ones.
 *
 * <pre>
 *        equal heads              the right key changes               the left key repeats
 * SEEK -------------&gt; COLLECT ------------------------&gt; NEXT_LEFT &lt;----------------------&gt; REPLAY
 *   ^                                                       |           the pass ends
 *   +---------------------- the left key changes -----------+
 * </pre>
 */
public final class MergeJoin<L, R, J> extends HoldingDrain<J> {
    /** One input. */
    public record Side<T>(Publisher<? extends T> source, KeySpec<? super T> key) {}

    /** What a user has asked of a join. */
    public record Spec<L, R, J>(
            Side<L> left,
            Side<R> right,
            JoinRule rule,
            Pairing<L, R, J> pairing,
            SortConfig settings,
            @Nullable Scheduler scheduler) {}

    static final int PREFETCH = 32;

    private static final JoinKeys.Names NAMES = new JoinKeys.Names("join", "left", "right");

    private enum Phase {
        SEEK,
        COLLECT,
        NEXT_LEFT,
        REPLAY,
        FINISHED
    }

    private final JoinSide<L> left;
    private final JoinSide<R> right;
    private final JoinRule rule;
    private final Pairing<L, R, J> pairing;
    private final JoinGroup<R> group;

    private Phase phase = Phase.SEEK;
    private @Nullable L current;
    private long replayed;
    private @Nullable J result;

    /** Elements that have left their side and have been in no result yet. They are discarded if the join ends now. */
    private @Nullable L unseenLeft;

    private @Nullable R unseenRight;

    private MergeJoin(CoreSubscriber<? super J> actual, Spec<L, R, J> spec) {
        super(actual, spec.settings(), spec.scheduler());
        Side<L> left = spec.left();
        Side<R> right = spec.right();
        JoinKeys keys = new JoinKeys(NAMES, left.key(), right.key());
        this.left = new JoinSide<L>(JoinKeys.LEFT, newInput(left.source(), PREFETCH), left.key(), keys);
        this.right = new JoinSide<R>(JoinKeys.RIGHT, newInput(right.source(), PREFETCH), right.key(), keys);
        this.rule = spec.rule();
        this.pairing = spec.pairing();
        this.group = new JoinGroup<>(config, this);
    }

    public static <L, R, J> Flux<J> of(Spec<L, R, J> spec) {
        return new DrainFlux<J>(
                "sortedJoin",
                List.of(spec.left().source(), spec.right().source()),
                PREFETCH,
                Attr.RunStyle.ASYNC,
                actual -> new MergeJoin<>(actual, spec));
    }

    @Override
    public Next prepare() {
        // The group settles even while a result awaits demand, since the pool may want its memory back.
        while (!hasEnded()) {
            reportIfDue();
            boolean settled = group.settle();
            if (result != null) {
                return Next.READY;
            }
            if (phase == Phase.FINISHED) {
                return Next.FINISHED;
            }
            if (!settled || !step()) {
                break;
            }
        }
        return Next.WAITING;
    }

    /** Returns false if it has to wait for an input or for the disk. */
    private boolean step() {
        return switch (phase) {
            case SEEK -> seek();
            case COLLECT -> collect();
            case NEXT_LEFT -> nextLeft();
            case REPLAY -> replay();
            case FINISHED -> false;
        };
    }

    private boolean seek() {
        if (!left.load() || !right.load()) {
            return false;
        }
        if (left.head() == null && right.head() == null) {
            phase = Phase.FINISHED;
            return true;
        }
        int order = left.compareHeads(right);
        boolean matches = order == 0 && left.canMatch();
        if (matches && rule.pairs()) {
            current = takeLeft();
            pairWithRightHead();
            phase = Phase.COLLECT;
        } else if (matches ? rule.matchedLeft() : order <= 0 && rule.unmatchedLeft()) {
            result = pairing.of(takeLeft(), null);
        } else if (order > 0 && rule.unmatchedRight()) {
            result = pairing.of(null, takeRight());
        } else {
            discard(order <= 0 ? left.take() : right.take());
        }
        return true;
    }

    private boolean collect() {
        if (!right.load()) {
            return false;
        }
        if (right.repeats()) {
            pairWithRightHead();
        } else {
            phase = Phase.NEXT_LEFT;
        }
        return true;
    }

    private void pairWithRightHead() {
        R match = takeRight();
        // A large group is not kept once the next left element is known to have another key.
        if (group.isSmall() || !left.load() || left.repeats()) {
            group.add(match);
        }
        result = pairing.of(current, match);
    }

    private boolean nextLeft() {
        if (!left.load()) {
            return false;
        }
        if (left.repeats()) {
            current = takeLeft();
            replayed = 0;
            phase = Phase.REPLAY;
        } else if (group.clear()) {
            current = null;
            phase = Phase.SEEK;
        } else {
            return false;
        }
        return true;
    }

    private boolean replay() {
        if (replayed == group.size()) {
            phase = Phase.NEXT_LEFT;
            return true;
        }
        R match = group.get(replayed);
        if (match == null) {
            return false;
        }
        replayed++;
        result = pairing.of(current, match);
        return true;
    }

    private L takeLeft() {
        unseenLeft = left.take();
        return unseenLeft;
    }

    private R takeRight() {
        unseenRight = right.take();
        return unseenRight;
    }

    @Override
    public J take() {
        J taken = Objects.requireNonNull(result);
        result = null;
        unseenLeft = null;
        unseenRight = null;
        return taken;
    }

    @Override
    public boolean release() {
        discard(unseenLeft);
        discard(unseenRight);
        discard(left.head() == null ? null : left.take());
        discard(right.head() == null ? null : right.take());
        unseenLeft = null;
        unseenRight = null;
        current = null;
        result = null;
        return group.close();
    }

    @Override
    public Footprint footprint() {
        return group.footprint();
    }
}
