package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;

import org.reactivestreams.Publisher;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import reactor.core.publisher.Flux;

/** The Reactive Streams TCK, set up for a sort: it is patient, and asks for no endless stream. */
abstract class SortVerification<T> extends PublisherVerification<T> {
    private static final long NO_SIGNALS_MILLIS = 20;
    private static final long COLLECTION_MILLIS = 1000;

    SortVerification() {
        super(new TestEnvironment(PATIENCE.toMillis(), NO_SIGNALS_MILLIS, NO_SIGNALS_MILLIS), COLLECTION_MILLIS);
    }

    /** This skips one rule, which needs 2^31 elements. {@link OvcSortDemandTest} overflows the demand in its place. */
    @Override
    public long maxElementsFromPublisher() {
        return 1000;
    }

    @Override
    public Publisher<T> createFailedPublisher() {
        return Flux.<T>error(new IllegalStateException("The source failed.")).transform(OvcSort.by(Object::hashCode));
    }
}
