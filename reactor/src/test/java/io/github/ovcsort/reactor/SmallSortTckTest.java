package io.github.ovcsort.reactor;

import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

public class SmallSortTckTest extends SortVerification<Integer> {
    @Override
    public Publisher<Integer> createPublisher(long elements) {
        return Flux.range(0, (int) elements).transform(OvcSort.by(number -> -number));
    }
}
