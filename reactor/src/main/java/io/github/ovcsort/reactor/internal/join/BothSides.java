package io.github.ovcsort.reactor.internal.join;

import io.github.ovcsort.internal.join.JoinKeys;
import io.github.ovcsort.internal.join.Sided;
import io.github.ovcsort.reactor.internal.drain.Drain;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** Passes on the elements of a join's two inputs as they come, in turn, each with its side. */
final class BothSides extends Drain<Sided> {
    /** These wait outside the sort's budget. */
    private static final int PREFETCH = 16;

    private final Input<?> left;
    private final Input<?> right;
    private int side = JoinKeys.LEFT;
    private @Nullable Object next;

    private BothSides(CoreSubscriber<? super Sided> actual, Publisher<?> left, Publisher<?> right) {
        super(actual);
        this.left = newInput(left, PREFETCH);
        this.right = newInput(right, PREFETCH);
    }

    static Flux<Sided> of(Publisher<?> left, Publisher<?> right) {
        return new DrainFlux<Sided>(
                "bothSides",
                List.of(left, right),
                PREFETCH,
                Attr.RunStyle.SYNC,
                actual -> new BothSides(actual, left, right));
    }

    @Override
    public Next prepare() {
        for (int tries = 0; next == null && tries < 2; tries++) {
            side = side == JoinKeys.LEFT ? JoinKeys.RIGHT : JoinKeys.LEFT;
            next = (side == JoinKeys.LEFT ? left : right).poll();
        }
        return next != null ? Next.READY : left.isExhausted() && right.isExhausted() ? Next.FINISHED : Next.WAITING;
    }

    @Override
    public Sided take() {
        Sided taken = new Sided(side, Objects.requireNonNull(next));
        next = null;
        return taken;
    }

    @Override
    public boolean release() {
        discard(next);
        next = null;
        return true;
    }
}
