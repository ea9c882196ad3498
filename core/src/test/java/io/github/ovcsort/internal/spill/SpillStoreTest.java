package io.github.ovcsort.internal.spill;

import static io.github.ovcsort.internal.spill.Runs.BLOCK;
import static io.github.ovcsort.internal.spill.Runs.IO_SIZE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.SpillException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpillStoreTest {
    private final CountingStorage memory = CountingStorage.inMemory();

    @ParameterizedTest
    @EnumSource
    void runsOfEveryLengthComeBackFromOneFileOnDisk(Mode mode, @TempDir Path directory) {
        CountingStorage disk = CountingStorage.onDisk();
        try (SpillStore store = mode.store(disk, directory)) {
            List<StoredRun> runs = new ArrayList<>();
            for (int length : new int[] {0, 1, 13, BLOCK - 1, BLOCK, BLOCK + 1, IO_SIZE, IO_SIZE + 1, 300_001}) {
                runs.add(Runs.write(store, Runs.sample(length, length)));
                assertThat(runs.get(runs.size() - 1).length()).isEqualTo(length);
            }
            for (StoredRun run : runs) {
                assertThat(Runs.read(store, run)).isEqualTo(Runs.sample(run.length(), (int) run.length()));
            }
            assertThat(store.bytesWritten()).isEqualTo(disk.bytesWritten());
            assertThat(store.peakBytes()).isEqualTo(disk.peakFileBytes());
            assertThat(disk.openFiles()).isOne();
        }
        assertThat(disk.openFiles()).isZero();
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest
    @EnumSource
    void aReadFillsItsRoomWithWholeBlocksWhileTheMemoryChanges(Mode mode) {
        Random random = new Random(1);
        for (int blockSize : new int[] {4096, 8192, 16_384}) {
            byte[] bytes = Runs.sample(blockSize, 2_000_003);
            try (SpillStore store = mode.store(memory)) {
                RunOutput output = store.create(blockSize);
                for (int at = 0; at < bytes.length; ) {
                    int ioSize = IO_SIZE << random.nextInt(5);
                    store.useMemory(ioSize, 256);
                    int count = Math.min(bytes.length - at, blockSize * (1 + random.nextInt(ioSize / blockSize)));
                    output.write(Arrays.copyOfRange(bytes, at, at + count), count);
                    at += count;
                }
                RunInput input = store.open(output.finish());
                for (int at = 0; at < bytes.length; ) {
                    store.useMemory(IO_SIZE << random.nextInt(5), 256);
                    int room = blockSize + random.nextInt(100_000);
                    int count = bytes.length - at <= room ? bytes.length - at : room / blockSize * blockSize;
                    byte[] target = new byte[7 + room];
                    byte[] expected = target.clone();
                    System.arraycopy(bytes, at, expected, 7, count);

                    assertThat(input.read(target, 7, room)).isEqualTo(count);
                    assertThat(target).isEqualTo(expected);
                    at += count;
                }
                assertThat(input.read(new byte[blockSize], 0, blockSize)).isEqualTo(-1);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void twoRunsCanBeWrittenAtOnce(Mode mode) {
        byte[][] bytes = {Runs.sample(1, 50 * BLOCK), Runs.sample(2, 50 * BLOCK)};
        try (SpillStore store = mode.store(memory)) {
            RunOutput[] outputs = {store.create(BLOCK), store.create(BLOCK)};
            for (int at = 0; at < bytes[0].length; at += BLOCK) {
                outputs[0].write(Arrays.copyOfRange(bytes[0], at, at + BLOCK), BLOCK);
                outputs[1].write(Arrays.copyOfRange(bytes[1], at, at + BLOCK), BLOCK);
            }
            assertThat(Runs.read(store, outputs[0].finish())).isEqualTo(bytes[0]);
            assertThat(Runs.read(store, outputs[1].finish())).isEqualTo(bytes[1]);
        }
    }

    @Test
    void compressionShrinksTextAndReadsItAboutOnce() {
        byte[] text = "the same few words, again and again. ".repeat(30_000).getBytes(ISO_8859_1);
        try (SpillStore store = Mode.COMPRESSED.store(memory)) {
            assertThat(Runs.read(store, Runs.write(store, text))).isEqualTo(text);
            assertThat(store.bytesWritten()).isLessThan(text.length / 10);
        }
        CountingStorage mixed = CountingStorage.inMemory();
        try (SpillStore store = Mode.COMPRESSED.store(mixed)) {
            Runs.read(store, Runs.write(store, Runs.sample(1, 1_000_000)));
            assertThat(mixed.bytesRead()).isLessThan(mixed.bytesWritten() * 3 / 2);
        }
    }

    @ParameterizedTest
    @EnumSource
    void plaintextReachesStorageOnlyWithoutEncryption(Mode mode) {
        memory.recording();
        try (SpillStore store = mode.store(memory)) {
            Runs.write(store, "card 4111-1111;".repeat(10_000).getBytes(ISO_8859_1));
        }
        assertThat(new String(memory.recorded(), ISO_8859_1).contains("card 4111"))
                .isEqualTo(!mode.encrypted);
    }

    @Test
    void equalBlocksNeverEncryptAlikeAcrossBlocksRunsAndSorts() {
        memory.recording();
        for (int sort = 0; sort < 2; sort++) {
            try (SpillStore store = Mode.ENCRYPTED.store(memory)) {
                for (int run = 0; run < 3; run++) {
                    Runs.read(store, Runs.write(store, new byte[10 * BLOCK]));
                }
            }
        }
        ByteBuffer stored = ByteBuffer.wrap(memory.recorded());
        Set<Long> firstWords = new HashSet<>();
        for (int frame = 0; frame < 60; frame++) {
            firstWords.add(stored.getLong(frame * (stored.limit() / 60)));
        }
        assertThat(firstWords).hasSize(60);
    }

    @Test
    void aStoreThatIsNeverWrittenCreatesNoFile() {
        try (SpillStore store = Mode.PLAIN.store(memory)) {
            assertThat(Runs.read(store, store.create(BLOCK).finish())).isEmpty();
        }
        assertThat(memory.filesCreated()).isZero();
    }

    @Test
    void closingSwallowsFailuresAndClosesEveryFileOnce() {
        Storage failsToClose = directory -> new ForwardingFile(memory.create(directory)) {
            @Override
            public void close() throws IOException {
                super.close();
                throw new IOException("Input/output error");
            }
        };
        SpillStore store = Mode.PLAIN.store(failsToClose, Path.of("a"), Path.of("b"));
        Runs.write(store, new byte[1]);
        RunInput input = store.open(Runs.write(store, new byte[1]));
        assertThat(memory.openFiles()).isEqualTo(2);

        store.close();
        store.close();
        input.close();

        assertThat(memory.openFiles()).isZero();
        assertThat(store.bytesWritten()).isEqualTo(10);
    }

    @Test
    void misuseIsRefusedBeforeItCanSpoilARun() {
        SpillStore store = Mode.PLAIN.store(memory);
        RunOutput output = store.create(BLOCK);
        output.write(new byte[BLOCK + 1], BLOCK + 1);
        assertThatIllegalStateException().isThrownBy(() -> output.write(new byte[1], 1));
        StoredRun run = output.finish();
        assertThatIllegalStateException().isThrownBy(output::finish);
        RunInput input = store.open(run);
        assertThatIllegalStateException().isThrownBy(() -> store.open(run));
        assertThatIllegalArgumentException().isThrownBy(() -> input.read(new byte[BLOCK], 0, BLOCK - 1));
        RunOutput late = store.create(BLOCK);
        store.close();
        assertThatIllegalStateException().isThrownBy(() -> late.write(new byte[1], 1));
        assertThat(memory.openFiles()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void aStalledDiskDelaysTheRunAndLosesNothing(Mode mode) throws InterruptedException {
        byte[] bytes = Runs.sample(1, 100_000);
        StallingStorage stalling = new StallingStorage(memory).stallWrites();
        try (SpillStore store = mode.store(stalling)) {
            CompletableFuture<StoredRun> run = CompletableFuture.supplyAsync(() -> Runs.write(store, bytes));
            stalling.awaitStall(Duration.ofSeconds(30));
            assertThat(store.bytesWritten()).isZero();
            stalling.release();
            run.join();

            stalling.stallReads();
            CompletableFuture<byte[]> read = run.thenApplyAsync(stored -> Runs.read(store, stored));
            stalling.awaitStall(Duration.ofSeconds(30));
            assertThat(read).isNotDone();
            stalling.release();
            assertThat(read.join()).isEqualTo(bytes);
        }
    }

    @Test
    void withoutLz4OnlyCompressionFailsAndSaysWhatToAdd(@TempDir Path directory) throws Exception {
        URL[] classPath = {locationOf(SpillStore.class), locationOf(WithoutLz4.class)};
        try (var loader = new URLClassLoader(classPath, ClassLoader.getPlatformClassLoader())) {
            var spill = loader.loadClass(WithoutLz4.class.getName()).getMethod("spill", Path.class, boolean.class);

            assertThat(spill.invoke(null, directory, false)).isEqualTo(new byte[] {42});
            assertThatThrownBy(() -> spill.invoke(null, directory, true))
                    .cause()
                    .hasToString(SpillException.class.getName()
                            + ": Compressed spilling needs the LZ4 library, which is missing. Add the dependency"
                            + " at.yawk.lz4:lz4-java, or set compressed to false.");
        }
    }

    private static URL locationOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }

    /** Runs in a class loader that sees none of the dependencies. */
    public static final class WithoutLz4 {
        private WithoutLz4() {}

        public static byte[] spill(Path directory, boolean compressed) {
            try (SpillStore store = (compressed ? Mode.COMPRESSED : Mode.PLAIN).store(Storage.DISK, directory)) {
                return Runs.read(store, Runs.write(store, new byte[] {42}));
            }
        }
    }
}
