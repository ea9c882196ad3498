package io.github.ovcsort.reactor.internal.join;

import io.github.ovcsort.internal.join.JoinFormat;
import io.github.ovcsort.internal.join.JoinKeys;
import io.github.ovcsort.internal.join.SideDemand;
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
    private final Input<?> left;
    private final Input<?> right;
    private final JoinFormat<?, ?> format;
    private int side = JoinKeys.LEFT;
    private @Nullable Object next;

    private BothSides(
            CoreSubscriber<? super Sided> actual, Publisher<?> left, Publisher<?> right, JoinFormat<?, ?> format) {
        super(actual);
        this.left = add(new Input<Object>(this, left, SideDemand.MOST, true));
        this.right = add(new Input<Object>(this, right, SideDemand.MOST, true));
        this.format = format;
        format.demandOf(JoinKeys.LEFT).onChange(this::drain);
        format.demandOf(JoinKeys.RIGHT).onChange(this::drain);
    }

    /** The input of the one sort that has this format. */
    static Flux<Sided> of(Publisher<?> left, Publisher<?> right, JoinFormat<?, ?> format) {
        return new DrainFlux<Sided>(
                "bothSides",
                List.of(left, right),
                SideDemand.MOST,
                Attr.RunStyle.SYNC,
                actual -> new BothSides(actual, left, right, format));
    }

    @Override
    public Next prepare() {
        for (int tries = 0; next == null && tries < 2; tries++) {
            side = side == JoinKeys.LEFT ? JoinKeys.RIGHT : JoinKeys.LEFT;
            Input<?> input = side == JoinKeys.LEFT ? left : right;
            input.askUpTo(format.demandOf(side).total(input.asked(), input.taken()));
            next = input.poll();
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
