package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;

/**
 * Replacement selection within a window. The tree has a leaf for each element of the window and one for the newcomer,
 * and is built only when that many have arrived, or the source has completed.
 */
public final class FluxReorder<T> extends FluxOperator<T, T> {
    private static final int PREFETCH = 32;

    private final KeySpec<? super T> key;
    private final int window;
    private final @Nullable Consumer<? super T> late;

    /** @param late null if a late element is an error */
    public FluxReorder(
            Flux<? extends T> source, KeySpec<? super T> key, int window, @Nullable Consumer<? super T> late) {
        super(source);
        this.key = key;
        this.window = window;
        this.late = late;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> actual) {
        new Reorder(actual).start();
    }

    @Override
    public int getPrefetch() {
        return PREFETCH;
    }

    @Override
    public String stepName() {
        return "sortedReorder";
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        return key == Attr.RUN_STYLE ? Attr.RunStyle.SYNC : super.scanUnsafe(key);
    }

    private final class Reorder extends Tournament<T> {
        private final Input<T> input;

        Reorder(CoreSubscriber<? super T> actual) {
            super(actual, key);
            this.input = newInput(source, PREFETCH);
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
                throw Disorder.late(input.taken() - 1, window);
            }
            late.accept(leaf.take());
        }
    }
}
