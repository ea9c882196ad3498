package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.WatchedStorage;
import io.github.ovcsort.reactor.rig.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.test.publisher.TestPublisher;

class OvcSortEndingTest {
    private final RuntimeException failure = new RuntimeException("The user's own.");
    private final Queue<Throwable> droppedErrors = new ConcurrentLinkedQueue<>();

    @BeforeEach
    void catchDroppedErrors() {
        Hooks.onErrorDropped(droppedErrors::add);
    }

    @AfterEach
    void resetHooks() {
        Hooks.resetOnErrorDropped();
        Hooks.resetOnNextDropped();
    }

    @ParameterizedTest
    @EnumSource
    void releaseComesBeforeOnFinishAndThatBeforeTheLastSignal(Workload workload) {
        for (Flux<Item> end : List.of(Flux.<Item>empty(), Flux.<Item>error(failure))) {
            Probe probe = new Probe(workload.memory);
            List<String> events = new CopyOnWriteArrayList<>();
            SortOptions options =
                    probe.options.onFinish(stats -> events.add("onFinish, released: " + probe.holdsNothing()));

            Reader.ofAll(workload.source()
                            .concatWith(end)
                            .transform(OvcSort.by(Item::key, options))
                            .doOnTerminate(() -> events.add("last signal")))
                    .awaitEnd();

            assertThat(events).containsExactly("onFinish, released: true", "last signal");
            assertThat(probe.storage.filesCreated() > 0).isEqualTo(workload.spills());
        }
    }

    @ParameterizedTest
    @EnumSource
    void anErrorFromTheSourceArrivesAsItIsWithNoDemand(Workload workload) {
        Probe probe = new Probe(workload.memory);
        IOException checked = new IOException();

        assertThat(Reader.of(workload.source().concatWith(Mono.error(checked)).transform(probe.sort()), 0)
                        .awaitError())
                .isSameAs(checked);
        probe.assertEnded(Outcome.FAILED);
        assertThat(droppedErrors).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"128MiB, false", "256KiB, true"})
    void aKeyFunctionThatThrowsOnElementOneMillionCancelsTheSource(String memory, boolean spills) {
        Probe probe = new Probe(memory);
        AtomicInteger cancels = new AtomicInteger();
        Flux<Integer> source = Flux.range(1, 2_000_000).doOnCancel(cancels::incrementAndGet);
        Reader<Integer> reader = Reader.ofAll(source.transform(
                OvcSort.by(number -> number == 1_000_000 ? failInPlaceOf(number) : -number, probe.options)));

        assertThat(reader.awaitError()).isSameAs(failure);
        assertThat(probe.assertEnded(Outcome.FAILED).runs() > 0).isEqualTo(spills);
        assertThat(reader.elements()).isEmpty();
        assertThat(cancels).hasValue(1);
        assertThat(droppedErrors).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void anErrorFromAnyOfTheUsersFunctionsArrivesAsItIs(Workload workload) {
        List<Function<SortOptions, OvcSort<Item>>> sorts = List.of(
                options -> OvcSort.by(SortKey.<Item>comparing((unusedA, unusedB) -> failInPlaceOf(0)), options),
                options -> OvcSort.<Item>by(item -> item.number() % (workload.count - 1), options)
                        .reduce((earlier, later) -> failInPlaceOf(earlier)),
                options -> OvcSort.by(Item::key, options).codec(Item.codec(item -> fail(), item -> {})),
                options -> OvcSort.by(Item::key, options).codec(Item.codec(item -> {}, item -> fail())));
        for (Function<SortOptions, OvcSort<Item>> sort : sorts) {
            Probe probe = new Probe(workload.memory);

            assertThat(Reader.ofAll(workload.source().transform(sort.apply(probe.options)))
                            .awaitError())
                    .isSameAs(failure);
            probe.assertEnded(Outcome.FAILED);
        }
        assertThat(droppedErrors).isEmpty();
    }

    @Test
    void anOutOfMemoryErrorInATaskIsSignalled() {
        OutOfMemoryError full = new OutOfMemoryError();
        Probe probe = new Probe("256KiB", new WatchedStorage(Storage.DISK, () -> fail(full), () -> {}));

        assertThat(Reader.ofAll(Workload.ONE_MERGE.source().transform(probe.sort()))
                        .awaitError())
                .isSameAs(full);
        probe.assertEnded(Outcome.FAILED);
    }

    /** Reactor's operators throw a fatal error at whoever requested, instead of signalling it. */
    @ParameterizedTest
    @ValueSource(ints = {500, 4500})
    void aFatalErrorThrownPastTheSourcesOperatorsIsSignalled(int at) {
        LinkageError fatal = new LinkageError();
        Probe probe = new Probe("256KiB");
        Flux<Item> source = Workload.ONE_MERGE.source().doOnNext(item -> {
            if (item.number() == at) {
                throw fatal;
            }
        });

        assertThat(Reader.ofAll(source.transform(probe.sort())).awaitError()).isSameAs(fatal);
        probe.assertEnded(Outcome.FAILED);
    }

    @Test
    void onProgressIsCalledWhileTheSourceIsSilentAndNotAfterOnFinish() {
        Probe probe = new Probe("256KiB");
        List<SortStats> reports = new CopyOnWriteArrayList<>();
        Sinks.Empty<Item> end = Sinks.empty();
        SortOptions options = probe.options.onProgress(reports::add).onFinish(reports::add);
        Reader<Item> reader = Reader.ofAll(
                Workload.ONE_MERGE.source().concatWith(end.asMono()).transform(OvcSort.by(Item::key, options)));

        eventually(
                "two reports show the whole input",
                () -> reports.stream()
                                .filter(stats -> stats.recordsIn() == Workload.ONE_MERGE.count && stats.runs() > 0)
                                .count()
                        >= 2);
        end.tryEmitEmpty().orThrow();
        reader.finish();

        assertThat(reports)
                .extracting(SortStats::outcome)
                .isSorted()
                .startsWith(Outcome.RUNNING)
                .endsWith(Outcome.COMPLETED);
        assertThat(reports).extracting(SortStats::recordsIn).isSorted();
    }

    @Test
    void anErrorFromOnProgressFailsTheSort() {
        Probe probe = new Probe("256KiB");
        Flux<Item> source = Workload.ONE_MERGE.source().concatWith(Flux.never());

        assertThat(Reader.ofAll(source.transform(OvcSort.by(Item::key, probe.options.onProgress(stats -> fail()))))
                        .awaitError())
                .isSameAs(failure);
        probe.assertEnded(Outcome.FAILED);
    }

    @Test
    void anErrorFromOnFinishTakesThePlaceOfCompletionButNotOfAnotherError() {
        OvcSort<Item> sort = OvcSort.by(Item::key, SortOptions.defaults().onFinish(stats -> fail()));
        IOException first = new IOException();

        assertThat(Reader.ofAll(Workload.SMALL.source().transform(sort)).awaitError())
                .isSameAs(failure);
        assertThat(Reader.ofAll(Flux.<Item>error(first).transform(sort)).awaitError())
                .isSameAs(first)
                .hasSuppressedException(failure);
    }

    @Test
    void anErrorThatNoSubscriberIsLeftForGoesToTheHook() {
        OvcSort<Item> sort = OvcSort.by(Item::key, SortOptions.defaults().onFinish(stats -> fail()));

        Reader.ofAll(Flux.<Item>never().transform(sort)).subscription().cancel();

        assertThat(droppedErrors).containsExactly(failure);
    }

    @Test
    void signalsAfterTheSourcesLastGoToTheHooks() {
        List<Object> dropped = new ArrayList<>();
        Hooks.onNextDropped(dropped::add);
        TestPublisher<Integer> source = TestPublisher.createNoncompliant(TestPublisher.Violation.CLEANUP_ON_TERMINATE);
        Reader<Integer> reader = Reader.of(source.flux().transform(OvcSort.by(number -> number)), 0);

        source.emit(2, 1).next(3).error(failure);

        assertThat(reader.finish()).containsExactly(1, 2);
        assertThat(dropped).containsExactly(3);
        assertThat(droppedErrors).containsExactly(failure);
    }

    @Test
    void aCancelInOnSubscribeAsksTheSourceForNothing() {
        Probe probe = new Probe("256KiB");
        TestPublisher<Item> source = TestPublisher.create();

        source.flux()
                .transform(probe.sort())
                .doOnSubscribe(Subscription::cancel)
                .subscribe();

        probe.assertEnded(Outcome.CANCELLED);
        source.assertWasCancelled();
        source.assertWasNotRequested();
    }

    private void fail() {
        throw failure;
    }

    private <T> T failInPlaceOf(T result) {
        fail();
        return result;
    }

    private static void fail(Error error) {
        throw error;
    }
}
