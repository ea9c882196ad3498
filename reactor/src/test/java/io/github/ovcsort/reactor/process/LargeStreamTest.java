package io.github.ovcsort.reactor.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A part of each {@link LargeStream} and {@link LargeHolding} in a quarter of the heap, or with {@code -Dovcsort.fullSize=true} all in 128 MiB. */
@Tag("slow")
class LargeStreamTest {
    private static final boolean FULL_SIZE = Boolean.getBoolean("ovcsort.fullSize");

    @ParameterizedTest
    @ValueSource(strings = {"many groups", "one group", "three hours"})
    void itSpillsAndStaysWithinASmallHeap(String stream) throws Exception {
        assertThat(ChildJvm.run(FULL_SIZE ? "-Xmx128m" : "-Xmx32m", LargeStream.class, stream, FULL_SIZE ? 1 : 10))
                .containsPattern("COMPLETED.* MiB spilled|COMPLETED.* GiB spilled");
    }

    @ParameterizedTest
    @ValueSource(strings = {"many readers", "idle stores", "backlog"})
    @EnabledOnOs(OS.LINUX)
    void storesAndBuffersHoldFarMoreThanTheHeap(String holding, @TempDir Path directory) throws Exception {
        assertThat(ChildJvm.run(
                        FULL_SIZE ? "-Xmx128m" : "-Xmx32m",
                        LargeHolding.class,
                        holding,
                        FULL_SIZE ? 2000 : 100,
                        directory))
                .contains("on disk");
    }

    @Test
    void heapPoolAndDiskReturnToTheirLevelAfterEachBurstOfADay() throws Exception {
        String printed = FULL_SIZE
                ? ChildJvm.run("-Xmx128m", DayOfEvents.class, 600, 2_000_000, "64MiB")
                : ChildJvm.run("-Xmx32m", DayOfEvents.class, 60, 100_000, "4MiB");

        assertThat(printed).contains("after each burst");
    }
}
