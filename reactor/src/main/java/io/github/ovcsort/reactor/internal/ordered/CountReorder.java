package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/**
 * Replacement selection within a window. The tree has a leaf for each element of the window and one for the newcomer,
 * and is built only when that many have arrived, or the source has completed.
 */
public final class CountReorder<T> extends Tournament<T> {
    private static final int PREFETCH = 32;

    private final Input<T> input;
    private final int window;
    private final @Nullable Consumer<? super T> late;

    private CountReorder(
            CoreSubscriber<? super T> actual,
            Flux<T> source,
            KeySpec<? super T> key,
            int window,
            @Nullable Consumer<? super T> late) {
        super(actual, key);
        this.input = newInput(source, PREFETCH);
        this.window = window;
        this.late = late;
    }

    /** Without a consumer, a late element is an error. */
    public static <T> Flux<T> of(
            Flux<T> source, KeySpec<? super T> key, int window, @Nullable Consumer<? super T> late) {
        return new DrainFlux<T>(
                "sortedReorder",
                List.of(source),
                PREFETCH,
                Attr.RunStyle.SYNC,
                actual -> new CountReorder<T>(actual, source, key, window, late));
    }

    @Override
    boolean fill() {
        while (leafCount() <= window) {
            T element = input.poll();
            if (element == null) {
                return input.isExhausted();
            }
            addLeaf(element);
        }
        return true;
    }

    @Override
    Input<T> inputOf(int leaf) {
        return input;
    }

    @Override
    long arrivalOf(int leaf) {
        return input.taken();
    }

    @Override
    void onBelow(int index, Leaf<T> leaf) {
        if (late == null) {
            throw Disorder.late(
                    "The input of reorder is too far out of order for a window of " + Sizes.count(window),
                    input.taken() - 1,
                    "belongs before one that has been emitted. Widen the window, or pass a consumer for late elements.");
        }
        late.accept(leaf.take());
    }
}
