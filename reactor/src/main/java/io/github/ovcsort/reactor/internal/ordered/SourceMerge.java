package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.reactor.internal.drain.Disorder;
import io.github.ovcsort.reactor.internal.drain.DrainFlux;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.util.ArrayList;
import java.util.List;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;

/** Merges ordered sources on a tree of losers that has one leaf for each. */
public final class SourceMerge<T> extends Tournament<T> {
    /** The sources share this much demand, within the two limits below. */
    private static final int TOTAL_PREFETCH = 4096;

    private static final int MIN_PREFETCH = 32;
    private static final int MAX_PREFETCH = 256;

    private final List<Input<T>> inputs = new ArrayList<>();

    private SourceMerge(
            CoreSubscriber<? super T> actual,
            KeySpec<? super T> key,
            List<Publisher<? extends T>> sources,
            int prefetch) {
        super(actual, key);
        sources.forEach(source -> inputs.add(newInput(source, prefetch)));
    }

    public static <T> Flux<T> of(KeySpec<? super T> key, List<Publisher<? extends T>> sources) {
        int share = Integer.highestOneBit(TOTAL_PREFETCH / Math.max(1, sources.size()));
        int prefetch = Math.max(MIN_PREFETCH, Math.min(MAX_PREFETCH, share));
        return new DrainFlux<T>(
                "sortedMerge",
                sources,
                prefetch,
                Attr.RunStyle.SYNC,
                actual -> new SourceMerge<T>(actual, key, sources, prefetch));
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
