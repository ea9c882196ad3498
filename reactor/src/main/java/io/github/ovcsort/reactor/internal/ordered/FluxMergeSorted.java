package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;

/** Merges ordered sources on a tree of losers that has one leaf for each. */
public final class FluxMergeSorted<T> extends Flux<T> implements Scannable {
    /** The sources share this much demand, within the two limits below. */
    private static final int TOTAL_PREFETCH = 4096;

    private static final int MIN_PREFETCH = 32;
    private static final int MAX_PREFETCH = 256;

    private final KeySpec<? super T> key;
    private final List<Publisher<? extends T>> sources;

    public FluxMergeSorted(KeySpec<? super T> key, List<? extends Publisher<? extends T>> sources) {
        this.key = key;
        this.sources = List.copyOf(sources);
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> actual) {
        new Merge(actual).start();
    }

    @Override
    public int getPrefetch() {
        int share = Integer.highestOneBit(TOTAL_PREFETCH / Math.max(1, sources.size()));
        return Math.max(MIN_PREFETCH, Math.min(MAX_PREFETCH, share));
    }

    @Override
    public String stepName() {
        return "sortedMerge";
    }

    @Override
    @SuppressWarnings("rawtypes") // Scannable declares the raw type.
    public @Nullable Object scanUnsafe(Attr key) {
        if (key == Attr.PREFETCH) {
            return getPrefetch();
        }
        return key == Attr.RUN_STYLE ? Attr.RunStyle.SYNC : null;
    }

    private final class Merge extends Tournament<T> {
        private final List<Input<T>> inputs = new ArrayList<>();

        Merge(CoreSubscriber<? super T> actual) {
            super(actual, key);
            sources.forEach(source -> inputs.add(newInput(source, getPrefetch())));
        }

        @Override
        boolean fill() {
            while (leafCount() < inputs.size()) {
                Input<T> input = inputs.get(leafCount());
                T head = input.poll();
                if (head == null && !input.isExhausted()) {
                    return false;
                }
                addLeaf(head);
            }
            return true;
        }

        @Override
        Input<T> inputOf(int leaf) {
            return inputs.get(leaf);
        }

        @Override
        long arrivalOf(int leaf) {
            return leaf;
        }

        @Override
        void onBelow(int index, Leaf<T> leaf) {
            throw Disorder.in(
                    "Source " + index + " of the merge", index, inputOf(index).taken() - 1);
        }
    }
}
