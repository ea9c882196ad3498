package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static io.github.ovcsort.reactor.rig.Waiting.await;
import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.spill.StallingStorage;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Threading;
import io.github.ovcsort.reactor.rig.WatchedStorage;
import io.github.ovcsort.reactor.rig.Workload;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

class OvcSortSchedulerTest {
    private final Workload workload = Workload.SEVERAL_PASSES;
    private final ThreadPoolExecutor executor =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>());
    private final Scheduler scheduler = Schedulers.fromExecutorService(executor);

    @AfterEach
    void stopThreads() {
        scheduler.dispose();
    }

    @Test
    void allFileCallsRunOnTheScheduler() {
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        Runnable note = () -> threads.add(Thread.currentThread());
        Probe probe = new Probe(workload.memory, new WatchedStorage(Storage.DISK, note, note));

        Reader.ofAll(workload.source().transform(probe.sort().scheduler(scheduler)))
                .finish();

        assertThat(threads).containsExactly(await(executor.submit(Thread::currentThread)));
    }

    @Test
    void aSortWhoseSubscriberHasStalledHoldsNoThread() {
        Probe probe = new Probe(workload.memory);
        Reader<Item> reader = Reader.of(workload.source().transform(probe.sort().scheduler(scheduler)), 1);
        reader.awaitElements(1);

        eventually("every task has ended", () -> executor.getCompletedTaskCount() == executor.getTaskCount());

        assertThat(probe.storage.openFiles()).isOne();
        assertThat(reader.finish()).isEqualTo(workload.sorted());
    }

    @Test
    void aSchedulerThatIsDisposedAlreadyFailsTheSort() {
        Probe probe = new Probe(workload.memory);
        scheduler.dispose();

        assertThat(Reader.ofAll(workload.source().transform(probe.sort().scheduler(scheduler)))
                        .awaitError())
                .isInstanceOf(RejectedExecutionException.class);
        probe.assertEnded(Outcome.FAILED);
    }

    @Test
    void aRejectionOfAnyOneTaskEndsTheSortCleanly() {
        for (int nth = 1; nth <= 30; nth++) {
            AtomicInteger tasksLeft = new AtomicInteger(nth);
            Scheduler rejecting = Schedulers.fromExecutor(task -> {
                if (tasksLeft.decrementAndGet() == 0) {
                    throw new RejectedExecutionException();
                }
                Schedulers.boundedElastic().schedule(task);
            });
            Probe probe = new Probe(workload.memory);
            Reader<Item> reader =
                    Reader.ofAll(workload.source().transform(probe.sort().scheduler(rejecting)));

            reader.awaitEnd()
                    .ifPresentOrElse(
                            error -> assertThat(error).isInstanceOf(RejectedExecutionException.class),
                            () -> assertThat(reader.elements()).isEqualTo(workload.sorted()));
            probe.assertEnded(nth == 1 ? Outcome.FAILED : Outcome.COMPLETED, Outcome.FAILED);
        }
    }

    @Test
    void aSchedulerThatDropsAQueuedTaskFailsTheSortAndItsFileCloses() {
        Probe probe = new Probe(workload.memory);
        Reader<Item> reader = stalledBehindAnotherTask(probe);

        reader.subscription().request(Long.MAX_VALUE);
        scheduler.dispose();

        assertThat(reader.awaitError())
                .isInstanceOf(RejectedExecutionException.class)
                .cause()
                .hasMessageContaining("disposed");
        probe.assertEnded(Outcome.FAILED);
    }

    @Test
    void aSchedulerThatDropsTheCleanUpLeavesNothingOpen() {
        Probe probe = new Probe(workload.memory);
        Reader<Item> reader = stalledBehindAnotherTask(probe);

        reader.subscription().cancel();
        scheduler.dispose();

        probe.assertEnded(Outcome.CANCELLED);
    }

    private Reader<Item> stalledBehindAnotherTask(Probe probe) {
        Reader<Item> reader = Reader.of(workload.source().transform(probe.sort().scheduler(scheduler)), 1);
        reader.awaitElements(1);
        CompletableFuture<Void> started = new CompletableFuture<>();
        scheduler.schedule(() -> {
            started.complete(null);
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
        });
        await(started);
        return reader;
    }

    @Test
    void aSchedulerDisposedInMidWriteFailsTheSort() throws InterruptedException {
        StallingStorage disk = new StallingStorage(Storage.DISK).stallWrites();
        Probe probe = new Probe(workload.memory, disk);
        Reader<Item> reader =
                Reader.ofAll(workload.source().transform(probe.sort().scheduler(scheduler)));
        disk.awaitStall(PATIENCE);

        scheduler.dispose();

        assertThat(reader.awaitError()).isInstanceOfAny(SpillException.class, RejectedExecutionException.class);
        probe.assertEnded(Outcome.FAILED);
    }

    @Test
    void aCancelDoesNotInterruptAWrite() {
        Reader<Item> reader = new Reader<>(1);
        AtomicBoolean interrupted = new AtomicBoolean();
        Runnable cancelFromElsewhere = () -> {
            CompletableFuture.runAsync(reader.subscription()::cancel).join();
            interrupted.compareAndSet(false, Thread.currentThread().isInterrupted());
        };
        Probe probe = new Probe(workload.memory, new WatchedStorage(Storage.DISK, () -> {}, cancelFromElsewhere));

        workload.source().transform(probe.sort().scheduler(scheduler)).subscribe(reader);

        probe.assertEnded(Outcome.CANCELLED);
        assertThat(interrupted).isFalse();
    }

    @Test
    void aSubscriberThatBlocksItsOnlyTaskDoesNotHoldUpTheRelease() {
        Probe probe = new Probe(workload.memory);
        CompletableFuture<Void> entered = new CompletableFuture<>();
        CompletableFuture<Void> leave = new CompletableFuture<>();
        Reader<Item> reader = Reader.ofAll(workload.source()
                .transform(Threading.ONE_TASK.sort(probe.options))
                .doOnNext(item -> {
                    entered.complete(null);
                    leave.join();
                })
                .subscribeOn(scheduler));
        await(entered);

        reader.subscription().cancel();

        probe.assertEnded(Outcome.CANCELLED);
        leave.complete(null);
    }

    /** The immediate scheduler runs a task wherever it is started, and progress is started by a timer. */
    @Test
    void aSlowListenerOnTheImmediateSchedulerHoldsUpNoOtherSort() {
        CompletableFuture<Void> slowEntered = new CompletableFuture<>();
        CompletableFuture<Void> otherReported = new CompletableFuture<>();
        Disposable slow = reportForever(stats -> {
            slowEntered.complete(null);
            otherReported.join();
        });
        await(slowEntered);
        Disposable other = reportForever(stats -> otherReported.complete(null));
        try {
            await(otherReported);
        } finally {
            otherReported.complete(null);
            slow.dispose();
            other.dispose();
        }
    }

    private static Disposable reportForever(Consumer<SortStats> listener) {
        return Flux.<Item>never()
                .transform(Threading.IMMEDIATE.sort(SortOptions.defaults().onProgress(listener)))
                .subscribe();
    }
}
