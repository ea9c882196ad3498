package io.github.ovcsort.internal.spill;

import static io.github.ovcsort.internal.spill.Runs.BLOCK;
import static io.github.ovcsort.internal.spill.Runs.IO_SIZE;
import static io.github.ovcsort.internal.spill.Runs.MAX_EXTENTS;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtentReuseTest {
    private final Random random = new Random(1);
    private final CountingStorage disk = CountingStorage.onDisk();
    private int mostExtents;

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({
        "PLAIN, 1, 2, 64",
        "PLAIN, 1, 7, 343",
        "PLAIN, 3, 7, 100",
        "PLAIN, 1, 16, 256",
        "PLAIN, 1, 60, 60",
        "PLAIN, 1, 60, 120",
        "PLAIN, 2, 60, 120",
        "COMPRESSED, 1, 4, 64",
        "ENCRYPTED, 1, 4, 16",
        "COMPRESSED_AND_ENCRYPTED, 2, 4, 16"
    })
    void mergingLevelByLevelNeedsUnderThirtyPercentMoreDisk(Mode mode, int directories, int fanIn, int runCount) {
        Path[] paths = IntStream.range(0, directories)
                .mapToObj(number -> directory.resolve("disk" + number))
                .toArray(Path[]::new);
        try (SpillStore store = mode.store(disk, paths)) {
            List<StoredRun> runs = new ArrayList<>();
            for (int run = 0; run < runCount; run++) {
                runs.add(Runs.write(store, Runs.sample(run, BLOCK * (70 + random.nextInt(20)))));
            }
            long runBytes = store.bytesWritten();
            long length = runs.stream().mapToLong(StoredRun::length).sum();

            while (runs.size() > 1) {
                List<StoredRun> level = new ArrayList<>();
                for (int from = 0; from < runs.size(); from += fanIn) {
                    level.add(merge(store, runs.subList(from, Math.min(runs.size(), from + fanIn))));
                }
                runs = level;
            }

            assertThat(runs.get(0).length()).isEqualTo(length);
            assertThat(store.bytesWritten()).isGreaterThanOrEqualTo(2 * runBytes);
            assertThat(disk.peakFileBytes()).isEqualTo(store.peakBytes()).isLessThan(runBytes * 13 / 10);
            assertThat(mostExtents).isLessThan(2 * MAX_EXTENTS);
        }
    }

    @Test
    void twoRunsThatGrowSideBySideKeepFewExtents() {
        try (SpillStore store = Mode.PLAIN.store(directory -> new DiscardingFile())) {
            store.useMemory(IO_SIZE, 32);
            RunOutput[] outputs = {store.create(BLOCK), store.create(BLOCK)};
            byte[] bytes = new byte[IO_SIZE];
            for (int write = 0; write < 20_000; write++) {
                outputs[write % 2].write(bytes, bytes.length);
            }
            assertThat(store.space().extentCount()).isBetween(16, 2 * 32);
        }
    }

    @Test
    void closingAnInputFreesTheUnreadRestAndNeighboursJoin() {
        try (SpillStore store = Mode.PLAIN.store(disk, directory)) {
            List<RunInput> inputs = new ArrayList<>();
            for (int run = 0; run < 3; run++) {
                inputs.add(store.open(Runs.write(store, new byte[10 * BLOCK])));
            }
            long peak = store.peakBytes();
            assertThat(inputs.get(1).read(new byte[BLOCK], 0, BLOCK)).isEqualTo(BLOCK);
            for (int run : new int[] {2, 0, 1, 1}) {
                inputs.get(run).close();
            }
            assertThat(store.space().extentCount()).isOne();

            byte[] bytes = Runs.sample(1, 30 * BLOCK);
            assertThat(Runs.read(store, Runs.write(store, bytes))).isEqualTo(bytes);
            assertThat(store.peakBytes()).isEqualTo(peak);
        }
    }

    /** Takes a block from each run in turn, as a merge of random keys does. That frees space in the smallest steps. */
    private StoredRun merge(SpillStore store, List<StoredRun> runs) {
        List<RunInput> inputs = new ArrayList<>(runs.stream().map(store::open).toList());
        RunOutput output = store.create(BLOCK);
        byte[] buffer = new byte[IO_SIZE];
        int filled = 0;
        for (int turn = 0; !inputs.isEmpty(); turn++) {
            int next = turn % inputs.size();
            int count = inputs.get(next).read(buffer, filled, BLOCK);
            if (count < 0) {
                inputs.remove(next).close();
            } else {
                filled += count;
            }
            if (filled == buffer.length || inputs.isEmpty()) {
                output.write(buffer, filled);
                filled = 0;
                mostExtents = Math.max(mostExtents, store.space().extentCount());
            }
        }
        return output.finish();
    }

    private static final class DiscardingFile implements SpillFile {
        @Override
        public int read(long position, byte[] target, int from, int length) {
            return 0;
        }

        @Override
        public void write(long position, byte[] source, int from, int length) {}

        @Override
        public void close() {}
    }
}
