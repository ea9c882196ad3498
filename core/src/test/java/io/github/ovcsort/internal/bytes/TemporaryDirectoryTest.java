package io.github.ovcsort.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.OptionsWithStorage;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.spill.Storage;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class TemporaryDirectoryTest {
    private static final Path IN_RAM = Path.of("/dev/shm");
    private static final Path ON_DISK = Path.of("target").toAbsolutePath();

    @Test
    void aDirectoryInRamGivesWayToOneOnDisk() {
        assertThat(TemporaryDirectory.onDisk(IN_RAM, ON_DISK)).isEqualTo(ON_DISK);
        assertThat(TemporaryDirectory.onDisk(IN_RAM.resolve("not/made/yet"), ON_DISK))
                .isEqualTo(ON_DISK);
    }

    @Test
    void theUsualDirectoryStaysIfItIsOnDiskOrNoOtherIs() {
        assertThat(TemporaryDirectory.onDisk(ON_DISK.resolve("classes"), ON_DISK))
                .isEqualTo(ON_DISK.resolve("classes"));
        assertThat(TemporaryDirectory.onDisk(IN_RAM, ON_DISK.resolve("missing")))
                .isEqualTo(IN_RAM);
        assertThat(TemporaryDirectory.onDisk(IN_RAM.resolve("a"), IN_RAM)).isEqualTo(IN_RAM.resolve("a"));
    }

    @Test
    void aSortSpillsOutsideATemporaryDirectoryInRamUnlessItIsToldTo() {
        Set<Path> used = new HashSet<>();
        SortOptions options = OptionsWithStorage.of(SortOptions.defaults().memory("256KiB"), directory -> {
            used.add(directory);
            return Storage.DISK.create(directory);
        });
        String usual = System.setProperty("java.io.tmpdir", IN_RAM.toString());
        try {
            spill(options);
            assertThat(used).containsExactly(Path.of("/var/tmp"));
            spill(options.spillTo(IN_RAM));
            assertThat(used).contains(IN_RAM);
        } finally {
            System.setProperty("java.io.tmpdir", usual);
        }
    }

    private static void spill(SortOptions options) {
        try (Stream<Integer> sorted = ExternalSort.<Integer>by(n -> -n, options)
                .sort(IntStream.range(0, 100_000).boxed())) {
            assertThat(sorted.findFirst()).contains(99_999);
        }
    }
}
