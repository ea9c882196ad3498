package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.internal.spill.StallingStorage;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Workload;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The source, the subscriber and all their calls are on threads that must not block. */
@ExtendWith(NoBlocking.class)
class OvcSortNonBlockingTest {
    private static final Scheduler EVENT_LOOPS = Schedulers.parallel();

    @ParameterizedTest
    @EnumSource
    void subscribingFeedingAndRequestingNeverBlock(Workload workload) {
        Probe probe = new Probe(workload.memory);

        assertThat(Reader.ofAll(onEventLoops(workload, probe.sort())).finish()).isEqualTo(workload.sorted());
        workload.assertPath(probe.assertEnded(Outcome.COMPLETED));
    }

    @ParameterizedTest
    @EnumSource
    void compressionEncryptionAndDedupNeverBlock(Workload workload) {
        Probe probe = new Probe(workload.memory);
        SortOptions options = probe.options.compressed(true).encrypted(true).onProgress(stats -> {});
        OvcSort<Item> sort = OvcSort.by(Item::key, options).distinct().inArrivalOrder();

        assertThat(Reader.ofAll(onEventLoops(workload, sort)).finish())
                .isEqualTo(workload.source().distinct(Item::key).collectList().block());
        assertThat(probe.assertEnded(Outcome.COMPLETED).runs() > 0).isEqualTo(workload.spills());
    }

    @ParameterizedTest
    @EnumSource
    void cancellingInMidOutputNeverBlocks(Workload workload) {
        Probe probe = new Probe(workload.memory);
        Reader<Item> reader = Reader.of(onEventLoops(workload, probe.sort()), 10);
        reader.awaitElements(10);

        EVENT_LOOPS.schedule(reader.subscription()::cancel);

        workload.assertPath(probe.assertEnded(Outcome.CANCELLED));
    }

    @Test
    void cancellingReturnsWhileTheDiskHangs() throws InterruptedException {
        StallingStorage disk = new StallingStorage(Storage.DISK).stallWrites();
        Probe probe = new Probe("256KiB", disk);
        Reader<Item> reader = Reader.ofAll(onEventLoops(Workload.ONE_MERGE, probe.sort()));
        disk.awaitStall(PATIENCE);

        Mono.fromRunnable(reader.subscription()::cancel)
                .subscribeOn(EVENT_LOOPS)
                .block(PATIENCE);

        disk.release();
        probe.assertEnded(Outcome.CANCELLED);
    }

    @Test
    void anErrorOnAnEventLoopClosesTheFilesElsewhere() {
        Probe probe = new Probe("256KiB");
        RuntimeException failure = new RuntimeException();
        Flux<Item> source = Workload.ONE_MERGE.source().concatWith(Mono.error(failure));

        assertThat(Reader.ofAll(source.hide().publishOn(EVENT_LOOPS).transform(probe.sort()))
                        .awaitError())
                .isSameAs(failure);
        assertThat(probe.assertEnded(Outcome.FAILED).runs()).isPositive();
    }

    @Test
    void aSortThatIsMadeToSpillOnAnEventLoopIsCaught() {
        Probe probe = new Probe("256KiB");

        Reader.ofAll(Workload.ONE_MERGE.source().transform(probe.sort().scheduler(EVENT_LOOPS)))
                .awaitError();

        assertThat(NoBlocking.takeCalls()).isNotEmpty();
    }

    private static Flux<Item> onEventLoops(Workload workload, OvcSort<Item> sort) {
        return workload.source()
                .hide()
                .publishOn(EVENT_LOOPS)
                .transform(sort)
                .subscribeOn(EVENT_LOOPS)
                .publishOn(EVENT_LOOPS, 7);
    }
}
