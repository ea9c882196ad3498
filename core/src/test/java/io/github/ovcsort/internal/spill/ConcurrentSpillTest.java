package io.github.ovcsort.internal.spill;

import static io.github.ovcsort.internal.spill.Segments.IO_SIZE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BrokenBarrierException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConcurrentSpillTest {
    private static final int THREADS = 6;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CountingStorage disk = CountingStorage.onDisk();

    @TempDir
    Path directory;

    @AfterEach
    void stop() {
        threads.shutdownNow();
    }

    @ParameterizedTest
    @EnumSource
    void threadsThatWriteReadAndFreeAtOnceEachGetTheirOwnBytesBack(Mode mode) {
        try (SpillStore store = mode.store(disk, directories(2))) {
            // This stays in the first file. Otherwise threads that happen to run in turn would never need the second.
            Segments.write(store, Segments.sample(0, Segments.FRAME));
            onEveryThread(thread -> copyThrough(store, thread, 20));

            assertThat(store.bytesWritten()).isEqualTo(disk.bytesWritten());
            assertThat(store.peakBytes()).isEqualTo(disk.peakFileBytes()).isLessThan(store.bytesWritten() / 5);
            assertThat(disk.filesCreated()).isEqualTo(2);
        }
        assertThat(disk.openFiles()).isZero();
    }

    @ParameterizedTest
    @EnumSource
    void threadsReadTheSameSegmentAtOnce(Mode mode) {
        byte[] bytes = Segments.sample(1, 500_000);
        try (SpillStore store = mode.store(disk, directory)) {
            Segment segment = Segments.write(store, bytes);

            onEveryThread(thread -> {
                var read = new ByteArrayOutputStream();
                FrameReader reader = store.newReader(IO_SIZE);
                byte[] buffer = new byte[IO_SIZE];
                for (FrameReader.Range range = Segments.all(segment); !range.isEmpty(); ) {
                    read.write(buffer, 0, reader.read(range, buffer, 0, buffer.length));
                }
                assertThat(read.toByteArray()).isEqualTo(bytes);
            });
        }
    }

    @Test
    void allThreadsMoveOnWhenADirectoryFillsUp() {
        Path[] paths = directories(2);
        try (SpillStore store = Mode.PLAIN.store(new CappedStorage(disk, Map.of(paths[0], 50_001L)), paths)) {
            onEveryThread(thread -> copyThrough(store, thread, 5));

            assertThat(List.of(paths)).map(disk::bytesWrittenIn).allMatch(bytes -> bytes > 0);
        }
    }

    /** No call returns until every thread is within one, so a lock around the I/O would make this fail. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, THREADS})
    void allThreadsAreInTheDirectoriesAtOnce(int count) {
        CyclicBarrier allInside = new CyclicBarrier(THREADS);
        Storage meeting = path -> new ForwardingFile(disk.create(path)) {
            @Override
            public int read(long position, byte[] target, int from, int length) throws IOException {
                await(allInside);
                return super.read(position, target, from, length);
            }

            @Override
            public void write(long position, byte[] source, int from, int length) throws IOException {
                await(allInside);
                super.write(position, source, from, length);
            }
        };
        try (SpillStore store = Mode.PLAIN.store(meeting, directories(count))) {
            onEveryThread(thread -> {
                byte[] bytes = Segments.sample(thread, Segments.FRAME);
                assertThat(Segments.read(store, Segments.write(store, bytes))).isEqualTo(bytes);
            });

            assertThat(List.of(directories(count)))
                    .map(disk::bytesWrittenIn)
                    .containsOnly(store.bytesWritten() / count);
        }
    }

    private static void copyThrough(SpillStore store, int thread, int segments) {
        for (int number = 0; number < segments; number++) {
            byte[] bytes = Segments.sample(100L * thread + number, 100_000 + 1001 * number);
            assertThat(Segments.read(store, Segments.write(store, bytes))).isEqualTo(bytes);
        }
    }

    private Path[] directories(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> directory.resolve("disk" + number))
                .toArray(Path[]::new);
    }

    private void onEveryThread(IntConsumer work) {
        CyclicBarrier start = new CyclicBarrier(THREADS);
        CompletableFuture.allOf(IntStream.range(0, THREADS)
                        .mapToObj(thread -> CompletableFuture.runAsync(
                                () -> {
                                    await(start);
                                    work.accept(thread);
                                },
                                threads))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    private static void await(CyclicBarrier barrier) {
        try {
            barrier.await(30, TimeUnit.SECONDS);
        } catch (InterruptedException | BrokenBarrierException | TimeoutException e) {
            throw new AssertionError("Not all threads came", e);
        }
    }
}
