package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import org.reactivestreams.Publisher;
import org.testng.annotations.AfterClass;
import org.testng.annotations.Factory;
import reactor.core.publisher.Flux;

/** The rules of Reactive Streams for onBackpressureSpill, in memory and spilled. */
public class BufferTckTest extends SortVerification<Item> {
    private final int textLength;
    private final Probe probe = new Probe("256KiB");

    private BufferTckTest(int textLength) {
        this.textLength = textLength;
    }

    @Factory
    public static Object[] sizes() {
        return new Object[] {new BufferTckTest(0), new BufferTckTest(30_000)};
    }

    /** The source has run before the TCK first asks, and a few large elements fill the budget. */
    @Override
    public Publisher<Item> createPublisher(long elements) {
        return Flux.range(0, (int) elements)
                .map(number -> Item.of(number, textLength))
                .transform(OvcSort.onBackpressureSpill(probe.options));
    }

    @Override
    public Publisher<Item> createFailedPublisher() {
        return Flux.<Item>error(new IllegalStateException("expected")).transform(OvcSort.onBackpressureSpill());
    }

    @AfterClass
    public void onlyLargeElementsSpilled() {
        assertThat(probe.storage.bytesWritten() > 0).isEqualTo(textLength > 0);
    }
}
