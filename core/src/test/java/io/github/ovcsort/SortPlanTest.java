package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.ovcsort.error.RecordTooLargeException;
import io.github.ovcsort.internal.bytes.Sizes;
import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans against real sorts of random input. */
@Timeout(300)
class SortPlanTest {
    @ParameterizedTest
    @CsvSource({
        "256KiB, 1000, 100, 0",
        "256KiB, 30000, 100, 1",
        "256KiB, 150000, 100, 2",
        "256KiB, 300000, 16, 1",
        "256KiB, 10000, 600, 1",
        "256KiB, 5000, 5000, 2",
        "256KiB, 100, 32000, 6",
        "256KiB, 300, 32000, 8",
        "512KiB, 200000, 100, 1",
        "1MiB, 300000, 100, 1",
        "1MiB, 20000, 2000, 1",
        "4MiB, 600000, 100, 1",
        "4MiB, 1000, 100000, 1",
        "16MiB, 100000, 100, 0",
        "16MiB, 250000, 100, 1",
        "4MiB, 100000, 100, 1",
        "1MiB, 12000, 100, 1",
        "256KiB, 4000, 100, 1",
        "16MiB, 200000, 1000, 1"
    })
    void aPlanHasThePassesRightAndTheRestWithinAFifth(String memory, long records, int size, int passes) {
        SortOptions options = options(Sizes.parse(memory));
        SortPlan plan = options.plan(records, size);

        SortStats stats = sort(options, records, size);

        assertThat(plan.mergePasses()).isEqualTo(stats.mergePasses()).isEqualTo(passes);
        assertThat(plan.runs()).isCloseTo(stats.runs(), withinPercentage(20));
        assertThat(plan.spilledBytes()).isCloseTo(stats.spilledBytes(), withinPercentage(20));
    }

    @ParameterizedTest
    @CsvSource({"256KiB, 100, 2", "1MiB, 16, 1", "4MiB, 100, 2", "4MiB, 3000, 2", "16MiB, 100, 8"})
    void aFifthMoreThanFitsSpillsUnderTwoFifthsAndThePlanKnowsIt(String memory, int size, int tasks) {
        SortOptions options = options(Sizes.parse(memory)).parallelism(tasks);
        long fit = Sizes.parse(memory) / size;
        while (options.plan(fit, size).runs() > 0) {
            fit -= fit / 100;
        }
        while (sort(options, fit + fit / 25, size).runs() == 0) {
            fit += fit / 25;
        }
        long records = fit * 6 / 5;
        // On disk, each record has a header of four bytes.
        long bytes = records * (size + 4);

        long spilled = sort(options, records, size).spilledBytes();

        assertThat(spilled).isBetween(1L, bytes * 2 / 5);
        assertThat(options.plan(records, size).spilledBytes()).isBetween(spilled - bytes / 10, spilled + bytes / 10);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"256KiB, 1200000, 100, 2", "64MiB, 7000000, 100, 1", "256MiB, 2600000, 1000, 1"})
    void soItHasForLargeInputs(String memory, long records, int size, int passes) {
        aPlanHasThePassesRightAndTheRestWithinAFifth(memory, records, size, passes);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 10",
        "1500, 100",
        "3000, 100",
        "50000, 8",
        "500000, 8",
        "300000, 100",
        "9000, 530",
        "2000, 9000",
        "20, 500000"
    })
    void theMemoryForNoSpillIsEnoughAndHalfOfItIsNot(long records, int size) {
        long memory = SortOptions.defaults().plan(records, size).memoryForNoSpill();

        assertThat(sort(options(memory), records, size).spilledBytes()).isZero();
        if (memory >= 2 * SortOptions.defaults().plan(records, size).minimumMemory()) {
            assertThat(sort(options(memory / 2), records, size).spilledBytes()).isPositive();
        }
    }

    @ParameterizedTest
    @CsvSource({"400000, 100", "20000, 5000", "1000, 60000"})
    void theMemoryForOnePassIsEnough(long records, int size) {
        long memory = SortOptions.defaults().plan(records, size).memoryForOnePass();

        assertThat(sort(options(memory), records, size).mergePasses()).isEqualTo(1);
    }

    @Test
    void aPlanOfAnySizeIsWorkedOutWithoutSorting() {
        SortOptions options = SortOptions.defaults().memory("64MiB");

        assertThat(options.plan(10_000_000_000L, 100).mergePasses()).isEqualTo(1);
        assertThat(options.plan(1_000_000_000_000L, 100).mergePasses()).isEqualTo(2);
        assertThat(options.plan(Long.MAX_VALUE, 1000).spilledBytes()).isEqualTo(Long.MAX_VALUE);
        assertThat(options.plan(0, 1).toString()).startsWith("0 records of 1 byte at 64 MiB: sorted in memory");
    }

    @Test
    void aPlanForRecordsOverTheLimitSaysWhatTheyNeed() {
        assertThatThrownBy(() -> SortOptions.defaults().memory("1MiB").plan(10, 1 << 20))
                .isInstanceOf(RecordTooLargeException.class)
                .hasMessageEndingWith("Set memory to 8 MiB or more.");
    }

    private static SortOptions options(long memory) {
        return SortOptions.defaults().memory(memory).pool(MemoryPool.of(memory));
    }

    /** Text is its own key, and takes one byte more than its length. */
    private static SortStats sort(SortOptions options, long records, int size) {
        SplittableRandom random = new SplittableRandom(records);
        byte[] text = "x".repeat(size - 1).getBytes(StandardCharsets.US_ASCII);
        Stream<String> input = Stream.generate(() -> {
                    for (int i = 0; i < 6; i++) {
                        text[i] = (byte) random.nextInt('0', 'z');
                    }
                    return new String(text, StandardCharsets.US_ASCII);
                })
                .limit(records);
        AtomicReference<SortStats> stats = new AtomicReference<>();
        try (Stream<String> sorted =
                ExternalSort.<String>by(s -> s, options.onFinish(stats::set)).sort(input)) {
            assertThat(sorted.count()).isEqualTo(records);
        }
        return stats.get();
    }
}
