package io.github.ovcsort.reactor.rig;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortStats;
import java.util.List;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** An input and a budget for each path that a sort can take. */
public enum Workload {
    SMALL(150, "256KiB"),
    IN_MEMORY(5000, "8MiB"),
    ONE_MERGE(5000, "256KiB"),
    /** Some large records keep the fan-in low, so that a little input needs several passes. */
    SEVERAL_PASSES(5000, "256KiB");

    public final int count;
    public final String memory;

    Workload(int count, String memory) {
        this.count = count;
        this.memory = memory;
    }

    public Item item(int number) {
        return Item.of(number, this == SEVERAL_PASSES && number % 100 == 99 ? 24_000 : 100);
    }

    public Flux<Item> source() {
        return Flux.range(0, count).map(this::item);
    }

    public List<Item> sorted() {
        return IntStream.range(0, count)
                .mapToObj(this::item)
                .sorted(Item.STABLE_ORDER)
                .toList();
    }

    public boolean spills() {
        return this == ONE_MERGE || this == SEVERAL_PASSES;
    }

    /** Asserts that a finished sort took the path that this workload is named for. */
    public void assertPath(SortStats stats) {
        if (this == SEVERAL_PASSES) {
            assertThat(stats.mergePasses()).isGreaterThan(1);
        } else {
            assertThat(stats.mergePasses()).isEqualTo(spills() ? 1 : 0);
        }
    }
}
