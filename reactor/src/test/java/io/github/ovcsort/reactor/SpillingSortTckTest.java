package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.reactor.rig.Item;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.reactivestreams.Publisher;
import org.testng.annotations.AfterClass;
import reactor.core.publisher.Flux;

public class SpillingSortTckTest extends SortVerification<Item> {
    private static final int FILLER = 12;

    private final Queue<SortStats> finished = new ConcurrentLinkedQueue<>();
    private final MemoryPool pool = MemoryPool.of(1L << 30);

    /** The TCK asks for a few elements only. Descending filler near the record limit makes even those spill. */
    @Override
    public Publisher<Item> createPublisher(long elements) {
        SortOptions options = SortOptions.defaults().memory("256KiB").pool(pool).onFinish(finished::add);
        return Flux.range(0, (int) elements + FILLER)
                .map(number -> Item.of(number, 32_000))
                .transform(OvcSort.<Item>by(item -> -item.number(), options).limit(elements));
    }

    @AfterClass
    public void everySortThatDeliveredAnElementHadSpilled() {
        assertThat(finished)
                .filteredOn(stats -> stats.recordsOut() > 0)
                .isNotEmpty()
                .allMatch(stats -> stats.runs() > 0);
    }
}
