package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;

/** The three ways through a sort. Each run proves that it took its way, and that it left nothing held. */
public enum Mode {
    IN_MEMORY(64 << 20, 3_000, 40),
    ONE_MERGE(256 << 10, 10_000, 40),
    /** One record near the limit cuts the fan-in, so a few runs are enough for several passes. */
    SEVERAL_PASSES(256 << 10, 24_000, 40);

    private final int memory;
    private final int records;
    private final int padding;

    Mode(int memory, int records, int padding) {
        this.memory = memory;
        this.records = records;
        this.padding = padding;
    }

    /** How many elements with {@link #padding} and different keys, in random order, lead this way. */
    public int records() {
        return records;
    }

    /** Text for the element with this number to carry. */
    public String padding(int number) {
        return "p".repeat(this == SEVERAL_PASSES && number % 300 == 0 ? 30_000 : padding);
    }

    public <T> List<T> sort(List<T> input, Function<SortOptions, ExternalSort<T>> sort) {
        Result<T> result = run(input, sort);
        switch (this) {
            case IN_MEMORY -> assertThat(result.stats().spilledBytes()).isZero();
            case ONE_MERGE -> assertThat(result.stats().mergePasses()).isEqualTo(1);
            case SEVERAL_PASSES -> assertThat(result.stats().mergePasses()).isGreaterThan(1);
        }
        return result.output();
    }

    /** For input that may take another way, such as one that makes a single run. */
    public <T> Result<T> run(List<T> input, Function<SortOptions, ExternalSort<T>> sort) {
        return run(input.stream(), memory, sort);
    }

    public static <T> Result<T> run(Stream<T> input, long memory, Function<SortOptions, ExternalSort<T>> sort) {
        MemoryPool pool = MemoryPool.of(memory);
        AtomicReference<SortStats> stats = new AtomicReference<>();
        SortOptions options = SortOptions.defaults().memory(memory).pool(pool).onFinish(stats::set);
        List<T> output;
        try (Stream<T> sorted = sort.apply(options).sort(input)) {
            output = sorted.toList();
        }
        assertThat(stats.get().outcome()).isEqualTo(SortStats.Outcome.COMPLETED);
        assertThat(stats.get().recordsOut()).isEqualTo(output.size());
        assertThat(stats.get().peakMemoryBytes()).isLessThanOrEqualTo(memory);
        assertThat(pool.usedBytes()).isZero();
        return new Result<>(output, stats.get());
    }

    public record Result<T>(List<T> output, SortStats stats) {}
}
