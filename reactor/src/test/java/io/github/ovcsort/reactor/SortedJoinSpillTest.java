package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Codec;
import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.PoolExhaustedException;
import io.github.ovcsort.error.RecordTooLargeException;
import io.github.ovcsort.error.SpillException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

/** Every join here is fed and read on threads that must not block, and must leave nothing behind. */
@ExtendWith(NoBlocking.class)
@Timeout(60)
class SortedJoinSpillTest {
    private static final int BUDGET = 256 * 1024;
    private static final int GROUP = 5000;

    private final MemoryPool pool = MemoryPool.of(4 * BUDGET);
    private final CompletableFuture<SortStats> finished = new CompletableFuture<>();
    private Path directory;
    private SortOptions options;

    @BeforeEach
    void setUp(@TempDir Path temporary) {
        directory = temporary;
        options = SortOptions.defaults()
                .memory(BUDGET)
                .pool(pool)
                .spillTo(directory)
                .onFinish(finished::complete);
    }

    @AfterEach
    void nothingIsLeft() throws Exception {
        stats();
        assertThat(pool.usedBytes()).isZero();
        assertThat(directory).isEmptyDirectory();
        assertThat(openFiles()).noneMatch(file -> file.startsWith(directory));
    }

    @Test
    void aGroupOverTheBudgetIsWrittenOnceHoweverOftenItIsRead() throws Exception {
        int lefts = 20;

        assertThat(join(lefts, texts(GROUP), options).collectList().block()).isEqualTo(pairs(lefts, GROUP));

        long groupBytes = GROUP * 114L;
        assertThat(stats().runs()).isOne();
        assertThat(stats().recordsIn()).isEqualTo(lefts + GROUP);
        assertThat(stats().recordsOut()).isEqualTo((long) lefts * GROUP);
        assertThat(stats().spilledBytes()).isBetween(groupBytes * 9 / 10, groupBytes);
        assertThat(stats().peakSpillBytes()).isLessThan(groupBytes * 5 / 4);
        assertThat(stats().peakMemoryBytes()).isBetween(BUDGET / 2L, (long) BUDGET);
        assertThat(pool.peakBytes()).isEqualTo(BUDGET);
    }

    @Test
    void aGroupForOneLeftElementIsNotKept() throws Exception {
        assertThat(join(1, texts(GROUP), options).count().block()).isEqualTo(GROUP);

        assertThat(stats().spilledBytes()).isZero();
        assertThat(pool.peakBytes()).isZero();
    }

    @Test
    void recordsNearTheLimitSpillAmongSmallOnes() throws Exception {
        List<String> texts = texts(300)
                .index((i, text) -> i % 50 == 49 ? text.repeat(320) : text)
                .collectList()
                .block();

        assertThat(join(3, Flux.fromIterable(texts), options)
                        .skip(600)
                        .map(Joined::right)
                        .collectList()
                        .block())
                .isEqualTo(texts);

        assertThat(stats().runs()).isOne();
        assertThat(stats().peakMemoryBytes()).isLessThanOrEqualTo(BUDGET);
    }

    @ParameterizedTest
    @ValueSource(ints = {GROUP / 2, GROUP, GROUP + 1, 2 * GROUP + 100})
    void aCancelReleasesTheGroup(int after) throws Exception {
        assertThat(join(3, texts(GROUP), options).take(after).count().block()).isEqualTo(after);

        assertThat(stats().outcome()).isEqualTo(Outcome.CANCELLED);
        assertThat(stats().spilledBytes()).isPositive();
    }

    @Test
    void aCancelInMidSpillReturnsAtOnceAndReleasesWhenTheTaskEnds() throws Exception {
        CompletableFuture<Boolean> spilling = new CompletableFuture<>();
        CompletableFuture<Boolean> goOn = new CompletableFuture<>();
        Codec<Thread> stalling = Codec.of(
                thread -> {
                    if (!Schedulers.isInNonBlockingThread()) {
                        spilling.complete(true);
                        goOn.join();
                    }
                    return new byte[100];
                },
                bytes -> Thread.currentThread());
        Flux<Thread> handles = Flux.just(Thread.currentThread()).repeat(GROUP);
        Disposable subscription =
                join(2, handles, options.codec(Thread.class, stalling)).subscribe();
        spilling.get();

        subscription.dispose();
        assertThat(finished).isNotDone();
        goOn.complete(true);

        assertThat(stats().outcome()).isEqualTo(Outcome.CANCELLED);
    }

    @Test
    void aSchedulerThatIsShutDownWithTheSpillQueuedEndsTheJoinWithAnError() throws Exception {
        BlockingQueue<Runnable> neverRun = new LinkedBlockingQueue<>();
        Scheduler dropping = Schedulers.fromExecutor(neverRun::add);
        Schedulers.Snapshot before = Schedulers.setFactoryWithSnapshot(new Schedulers.Factory() {
            @Override
            public Scheduler newBoundedElastic(int threads, int tasks, ThreadFactory factory, int seconds) {
                return dropping;
            }
        });
        try {
            CompletableFuture<?> result = join(2, texts(GROUP), options).then().toFuture();
            neverRun.take();

            dropping.dispose();

            assertThat(result)
                    .failsWithin(Duration.ofSeconds(30))
                    .withThrowableThat()
                    .withCauseInstanceOf(RejectedExecutionException.class);
        } finally {
            Schedulers.resetFrom(before);
        }
    }

    @Test
    void joinsThatCompeteForOnePoolAllFinishWithinIt() {
        List<Joined<Integer, String>> pairs = pairs(3, GROUP);
        SortOptions greedy = options.memory(pool.limitBytes());

        Flux<List<Joined<Integer, String>>> results =
                Flux.range(0, 40).flatMap(i -> join(3, texts(GROUP), greedy).collectList(), 4);

        assertThat(results.filter(pairs::equals).count().block()).isEqualTo(40);
        assertThat(pool.peakBytes()).isLessThanOrEqualTo(pool.limitBytes());
    }

    @Test
    void anErrorOfASourceComesAfterTheGroupIsReleased() throws Exception {
        RuntimeException failure = new IllegalStateException("gone");

        StepVerifier.create(join(2, texts(GROUP).concatWith(Flux.error(failure)), options)
                        .then())
                .verifyErrorMatches(error -> error.equals(failure) && finished.isDone() && pool.usedBytes() == 0);

        assertThat(stats().outcome()).isEqualTo(Outcome.FAILED);
        assertThat(stats().spilledBytes()).isPositive();
    }

    @Test
    void aGroupOverMaxSpillIsASpillException() {
        StepVerifier.create(join(2, texts(GROUP), options.maxSpill(100_000)).then())
                .verifyError(SpillException.class);
    }

    @Test
    void anElementOverTheRecordLimitCannotSpill() {
        StepVerifier.create(join(2, texts(GROUP).concatWithValues("x".repeat(BUDGET)), options)
                        .then())
                .verifyError(RecordTooLargeException.class);
    }

    @Test
    void anElementWithNoCodecComesBackAsItself() {
        Flux<Thread> handles = Flux.just(Thread.currentThread()).repeat(10 * GROUP);

        assertThat(join(2, handles, options).blockLast().right()).isSameAs(Thread.currentThread());
    }

    @Test
    void theCodecsOfTheOptionsAreUsed() throws Exception {
        Thread handle = Thread.currentThread();
        SortOptions withCodec = options.codec(Thread.class, Codec.of(thread -> new byte[100], bytes -> handle));

        assertThat(join(2, Flux.just(handle).repeat(GROUP), withCodec).blockLast())
                .isEqualTo(new Joined<>(1, handle));
        assertThat(stats().spilledBytes()).isPositive();
    }

    @Test
    void aPoolWithNoRoomForTheMinimumRefusesTheGroup() {
        MemoryPool full = MemoryPool.of(BUDGET);
        SortOptions other = SortOptions.defaults().pool(full);

        StepVerifier.create(join(2, texts(GROUP), other), GROUP / 2)
                .expectNextCount(GROUP / 2)
                .then(() -> StepVerifier.create(
                                join(2, texts(GROUP), options.pool(full)).then())
                        .verifyError(PoolExhaustedException.class))
                .thenCancel()
                .verify();
    }

    @Test
    void aGroupWhoseReaderHasStalledInMidPassSpillsForAnotherThatNeedsThePool() throws Exception {
        int group = 5300;
        List<Joined<Integer, String>> pairs = pairs(3, group);
        int stall = group + group / 2;
        SortOptions other = SortOptions.defaults().memory(BUDGET).pool(pool);

        StepVerifier.create(join(3, texts(group), options.memory(pool.limitBytes())), stall)
                .expectNextSequence(pairs.subList(0, stall))
                .then(() -> {
                    assertThat(pool.usedBytes()).isGreaterThan(pool.limitBytes() - BUDGET);
                    assertThat(openFiles()).noneMatch(file -> file.startsWith(directory));
                    assertThat(join(2, texts(GROUP), other).count().block()).isEqualTo(2 * GROUP);
                })
                .thenRequest(Long.MAX_VALUE)
                .expectNextSequence(pairs.subList(stall, pairs.size()))
                .verifyComplete();

        assertThat(stats().runs()).isOne();
        assertThat(pool.peakBytes()).isLessThanOrEqualTo(pool.limitBytes());
    }

    @Test
    void progressIsReportedWhileTheInputsAreSilent() throws Exception {
        CompletableFuture<SortStats> reported = new CompletableFuture<>();
        SortOptions reporting = options.onProgress(stats -> {
            if (stats.recordsOut() == GROUP) {
                reported.complete(stats);
            }
        });

        StepVerifier.create(join(2, texts(GROUP).concatWith(Flux.never()), reporting))
                .expectNextCount(GROUP)
                .then(() -> assertThat(reported).succeedsWithin(Duration.ofSeconds(30)))
                .thenCancel()
                .verify();

        assertThat(reported.get().outcome()).isEqualTo(Outcome.RUNNING);
        assertThat(reported.get().runs()).isOne();
    }

    private SortStats stats() throws Exception {
        return finished.get(30, TimeUnit.SECONDS);
    }

    /** Joins the numbers below {@code lefts} with all of {@code right}, under one key. */
    private static <R> Flux<Joined<Integer, R>> join(int lefts, Flux<R> right, SortOptions options) {
        return SortedFlux.join(
                        Flux.range(0, lefts),
                        i -> 0,
                        right.publishOn(Schedulers.parallel()),
                        r -> 0,
                        JoinType.INNER,
                        options)
                .subscribeOn(Schedulers.parallel());
    }

    private static Flux<String> texts(int count) {
        return Flux.range(10_000, count).map(i -> i.toString().repeat(20));
    }

    private static List<Joined<Integer, String>> pairs(int lefts, int rights) {
        return Flux.range(0, lefts)
                .concatMap(left -> texts(rights).map(text -> new Joined<>(left, text)))
                .collectList()
                .block();
    }

    /** A spill file has no name once it is open, so only the system can tell. Where it does not, the list is empty. */
    private static List<Path> openFiles() {
        try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"))) {
            return descriptors.flatMap(SortedJoinSpillTest::target).toList();
        } catch (IOException notLinux) {
            return List.of();
        }
    }

    private static Stream<Path> target(Path descriptor) {
        try {
            return Stream.of(Files.readSymbolicLink(descriptor));
        } catch (IOException closedMeanwhile) {
            return Stream.empty();
        }
    }
}
