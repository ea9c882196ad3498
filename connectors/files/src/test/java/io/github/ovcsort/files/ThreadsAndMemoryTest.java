package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonValue;
import io.github.ovcsort.OptionsWithStorage;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.spill.CountingStorage;
import io.github.ovcsort.internal.spill.StallingStorage;
import io.github.ovcsort.internal.task.Background;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

class ThreadsAndMemoryTest {
    @TempDir
    Path directory;

    @AfterEach
    void restoreSchedulers() {
        Schedulers.resetFactory();
    }

    @Test
    void callersThatBlockEveryThreadOfTheSchedulerAllFinish() {
        shareOnly(2);

        Long lines = Flux.range(0, 8)
                .flatMap(i -> Mono.fromCallable(() -> writeSortAndRead(directory.resolve("f" + i)))
                        .subscribeOn(Schedulers.boundedElastic()))
                .reduce(0L, Long::sum)
                .block(Disk.PATIENCE);

        assertThat(lines).isEqualTo(8 * 50_000);
    }

    private static Long writeSortAndRead(Path file) {
        Lines.write(Flux.range(0, 50_000).map(String::valueOf), file).block();
        FileSort.of(file).to(file).block();
        return Lines.read(file).count().block();
    }

    @Test
    void aSchedulerThatIsDisposedWithTasksQueuedFailsThemAndNothingIsLeft() throws Exception {
        Scheduler scheduler = shareOnly(1);
        Path input = Files.writeString(directory.resolve("in"), "b\na\n");
        Sinks.Many<String> lines = Sinks.many().unicast().onBackpressureBuffer();
        CompletableFuture<Long> writing =
                Lines.write(lines.asFlux(), directory.resolve("written")).toFuture();
        Disk.await(() -> Disk.namesIn(directory).size() == 2);
        CountDownLatch busy = new CountDownLatch(1);
        Mono.fromCallable(() -> {
                    busy.countDown();
                    return new CountDownLatch(1).await(30, TimeUnit.SECONDS);
                })
                .subscribeOn(scheduler)
                .onErrorComplete()
                .subscribe();
        busy.await();
        Mono<Long> count = Lines.read(input).count();
        Mono<Long> sort = FileSort.of(input).to(directory.resolve("sorted"));

        // Holding the timer keeps the tasks from moving to other threads, however slowly this test runs.
        CompletableFuture<Boolean> disposed =
                new CompletableFuture<Boolean>().completeOnTimeout(false, 30, TimeUnit.SECONDS);
        Background.after(0, disposed::join);
        lines.tryEmitComplete().orThrow();
        List<CompletableFuture<Long>> queued = List.of(writing, count.toFuture(), sort.toFuture());
        Schedulers.shutdownNow();
        disposed.complete(true);

        for (CompletableFuture<Long> task : queued) {
            assertThatThrownBy(() -> task.get(30, TimeUnit.SECONDS))
                    .hasCauseInstanceOf(RejectedExecutionException.class);
        }
        assertThat(Disk.namesIn(directory)).containsExactly("in");
        assertThat(Disk.holdsOpen(directory)).isFalse();
    }

    private static Scheduler shareOnly(int threads) {
        Schedulers.setFactory(new Schedulers.Factory() {
            @Override
            public Scheduler newBoundedElastic(int cap, int queued, ThreadFactory factory, int seconds) {
                return Schedulers.Factory.super.newBoundedElastic(threads, queued, factory, seconds);
            }
        });
        return Schedulers.boundedElastic();
    }

    @Test
    void aCancelDuringIntermediateMergesStopsThemWithinASlice() throws Exception {
        Path input = directory.resolve("in");
        Files.write(
                input,
                new Random(1).longs(12_000).mapToObj(n -> n + "x".repeat(4000)).toList());
        SortOptions options = SortOptions.defaults().memory(256 * Sizes.KIB);
        CompletableFuture<SortStats> whole = new CompletableFuture<>();
        FileSort.of(input).options(options.onFinish(whole::complete)).writeTo(OutputStream.nullOutputStream());
        CountingStorage disk = CountingStorage.onDisk();
        StallingStorage stalling = new StallingStorage(disk).stallReads();
        CompletableFuture<SortStats> cancelled = new CompletableFuture<>();

        Disposable running = FileSort.of(input)
                .options(OptionsWithStorage.of(options.onFinish(cancelled::complete), stalling))
                .to(directory.resolve("out"))
                .subscribe();
        stalling.awaitStall(Disk.PATIENCE);
        long written = disk.bytesWritten();
        running.dispose();
        stalling.release();

        SortStats stats = cancelled.get(30, TimeUnit.SECONDS);
        assertThat(whole.get().mergePasses()).isGreaterThan(1);
        assertThat(stats.recordsOut()).isZero();
        assertThat(whole.get().spilledBytes() - written).isGreaterThan(8 * Sizes.MIB);
        // A merge looks for a cancel after every 2 MiB.
        assertThat(disk.bytesWritten() - written).isLessThan(2 * Sizes.MIB + 64 * Sizes.KIB);
        Disk.await(() -> Disk.namesIn(directory).equals(List.of("in")));
    }

    @Test
    void longLinesAfterAShortOneAreWrittenInASmallHeap() throws Exception {
        assertThat(Programs.run(Programs.java(LongLines.class, directory.resolve("out"), "-Xmx96m")))
                .contains("1001 lines");
    }

    static final class LongLines {
        public static void main(String[] args) {
            Flux<String> lines = Flux.range(0, 1001).map(i -> "x".repeat(i == 0 ? 1 : 150_000));
            System.out.println(Lines.write(lines, Path.of(args[0])).block(Disk.PATIENCE) + " lines");
        }
    }

    @Test
    void anErrorOfTheJvmInAnEncoderIsSignalled() {
        Object failing = new Object() {
            @JsonValue
            @Override
            public String toString() {
                throw new OutOfMemoryError("no heap");
            }
        };
        Flux<Object> elements = Flux.just(failing).publishOn(Schedulers.parallel());

        assertThatThrownBy(() ->
                        JsonLines.write(elements, directory.resolve("out")).block(Disk.PATIENCE))
                .hasMessageContaining("no heap");
        assertThat(Disk.namesIn(directory)).isEmpty();
    }

    @Test
    void thousandsOfFilesAreMergedInASmallHeapWithFewDescriptors() throws Exception {
        for (int i = 0; i < 5000; i++) {
            Files.writeString(directory.resolve(i + ".csv"), "n,from\n" + i % 7 + "," + i + "\n9," + i + "\n");
        }
        List<String> command = new ArrayList<>(List.of("sh", "-c", "ulimit -n 256 && exec \"$@\"", "sh"));
        command.addAll(List.of(Programs.java(ManyFiles.class, directory, "-Xmx24m")));

        Programs.run(command.toArray(new String[0]));

        assertThat(Files.readAllLines(directory.resolve("out.csv")))
                .hasSize(10_001)
                .startsWith("n,from", "0,0", "0,7")
                .endsWith("9,4998", "9,4999");
    }

    static final class ManyFiles {
        public static void main(String[] args) {
            FileSort.of(IntStream.range(0, 5000)
                            .mapToObj(i -> Path.of(args[0], i + ".csv"))
                            .toArray(Path[]::new))
                    .by("n:number")
                    .merging()
                    .options(SortOptions.defaults().memory(Sizes.MIB))
                    .writeTo(Path.of(args[0], "out.csv"));
        }
    }
}
