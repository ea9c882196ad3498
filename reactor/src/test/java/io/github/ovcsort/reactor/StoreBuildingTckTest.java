package io.github.ovcsort.reactor;

import io.github.ovcsort.reactor.rig.Item;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/** The rules of Reactive Streams for the {@code Mono} of a store on disk. */
public class StoreBuildingTckTest extends SortVerification<SortedStore<Item>> {
    private final OvcSort<Item> sort = OvcSort.<Item>by(Item::key).memory("256KiB");

    @Override
    public long maxElementsFromPublisher() {
        return 1;
    }

    @Override
    public Publisher<SortedStore<Item>> createPublisher(long elements) {
        return sort.store(Flux.range(0, 12).map(number -> Item.of(number, 30_000)))
                .doOnNext(SortedStore::close)
                .filter(store -> elements > 0);
    }

    @Override
    public Publisher<SortedStore<Item>> createFailedPublisher() {
        return sort.store(Flux.error(new IllegalStateException("expected")));
    }
}
