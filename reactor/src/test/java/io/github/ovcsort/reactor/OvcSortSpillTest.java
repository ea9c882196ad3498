package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.internal.spill.CappedStorage;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.OrderCheck;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Workload;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

class OvcSortSpillTest {
    record Secret(String key, String payload) {}

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noPlaintextOfAKeyOrAPayloadReachesStorageWhenEncrypted(boolean compressed) {
        assertThat(stored(compressed, false)).contains("top-secret-key", "private-payload");
        assertThat(stored(compressed, true)).doesNotContain("top-secret", "secret-key", "private-", "-payload");
    }

    private static String stored(boolean compressed, boolean encrypted) {
        Probe probe = new Probe("256KiB");
        probe.storage.recording();
        Workload.SEVERAL_PASSES
                .source()
                .map(item -> new Secret(item.key() + "top-secret-key", "private-payload" + item.text()))
                .transform(OvcSort.by(
                        Secret::key, probe.options.compressed(compressed).encrypted(encrypted)))
                .blockLast(PATIENCE);
        Workload.SEVERAL_PASSES.assertPath(probe.assertEnded(Outcome.COMPLETED));
        return new String(probe.storage.recorded(), ISO_8859_1);
    }

    /** The runs hold every item's text, so the texts alone are less than the runs' size. */
    @ParameterizedTest
    @CsvSource({"200, 100000", "20000, 500"})
    void peakDiskUseInSeveralPassesStaysUnderThirteenTenthsOfTheRuns(int textLength, int count) {
        Probe probe = new Probe("256KiB");
        IntFunction<Item> input = number -> Item.of(number, textLength);

        assertThat(OrderCheck.count(Flux.range(0, count).map(input::apply).transform(probe.sort()), input)
                        .block(PATIENCE))
                .isEqualTo(count);

        SortStats stats = probe.assertEnded(Outcome.COMPLETED);
        double texts = (double) textLength * count;
        assertThat(stats.mergePasses()).isGreaterThan(1);
        assertThat(stats.spilledBytes() / texts).isGreaterThan(1.3);
        assertThat(probe.storage.peakFileBytes() / texts).isLessThan(1.3);
        assertThat(stats.peakSpillBytes()).isEqualTo(probe.storage.peakFileBytes());
    }

    @Test
    void aSortGoesOnInTheNextDirectoryWhenOneIsFull(@TempDir Path directory) {
        Path small = directory.resolve("small");
        Probe probe = new Probe("256KiB", new CappedStorage(Storage.DISK, Map.of(small, 50_000L)));
        SortOptions options = probe.options.spillTo(small, directory.resolve("large"));

        assertThat(Reader.ofAll(Workload.SEVERAL_PASSES.source().transform(OvcSort.by(Item::key, options)))
                        .finish())
                .isEqualTo(Workload.SEVERAL_PASSES.sorted());

        probe.assertEnded(Outcome.COMPLETED);
        assertThat(probe.storage.filesCreated()).isEqualTo(2);
    }
}
