package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;

import java.util.stream.LongStream;
import org.reactivestreams.tck.PublisherVerification;
import org.reactivestreams.tck.TestEnvironment;
import reactor.core.publisher.Flux;

/** The Reactive Streams TCK, set up for {@code decode} and {@code encode}. */
abstract class FeedVerification<T> extends PublisherVerification<T> {
    private static final long NO_SIGNALS_MILLIS = 20;
    private static final long COLLECTION_MILLIS = 1000;

    FeedVerification() {
        super(new TestEnvironment(PATIENCE.toMillis(), NO_SIGNALS_MILLIS, NO_SIGNALS_MILLIS), COLLECTION_MILLIS);
    }

    static Flux<Long> upTo(long count) {
        return Flux.fromStream(() -> LongStream.range(0, count).boxed());
    }

    static <T> Flux<T> failed() {
        return Flux.error(new IllegalStateException("The source failed."));
    }
}
