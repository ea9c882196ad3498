package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Codec;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.internal.spill.MemoryStorage;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Threading;
import io.github.ovcsort.reactor.rig.WatchedStorage;
import io.github.ovcsort.reactor.rig.Workload;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Ends a sort at seeded points of every phase. {@code -Dovcsort.races=N} sets the points for each phase and ending. */
class OvcSortRaceTest {
    private static final int POINTS = Integer.getInteger("ovcsort.races", 1);

    /** Where a sort can be caught: taking input, spilling, merging, decoding and emitting. */
    enum Step {
        ENCODE,
        WRITE,
        READ,
        DECODE,
        EMIT
    }

    enum Ending {
        CANCEL,
        CANCEL_FROM_ELSEWHERE,
        SOURCE_ERROR,
        THROW,
        THROW_AND_CANCEL
    }

    @ParameterizedTest
    @MethodSource("io.github.ovcsort.reactor.rig.Threading#withEveryWorkload")
    void whereverASortEndsNothingStaysHeldAndNoElementIsLost(Workload workload, Threading threading) {
        Race undisturbed = new Race(workload, threading, null, 0, null);
        assertThat(undisturbed.reader.finish()).isEqualTo(workload.sorted());
        workload.assertPath(undisturbed.probe.assertEnded(Outcome.COMPLETED));

        List<Item> sorted = workload.sorted();
        Random random = new Random((workload + " " + threading).hashCode());
        for (Step step : Step.values()) {
            int steps = undisturbed.steps.getOrDefault(step, 0);
            for (int i = 0; steps > 0 && i < POINTS * Ending.values().length; i++) {
                // The first and last steps lie at the changes of phase, so they are chosen more often.
                int nth = Math.max(1, Math.min(steps, random.nextInt(steps * 3 / 2 + 1) - steps / 4));
                Race race = new Race(workload, threading, step, nth, Ending.values()[i % Ending.values().length]);
                try {
                    race.verify(sorted);
                } catch (AssertionError e) {
                    throw new AssertionError(race.ending + " at " + step + " " + nth + " of " + steps, e);
                }
            }
        }
    }

    private static final class Race {
        final Map<Step, Integer> steps = new ConcurrentHashMap<>();
        final Reader<Item> reader = new Reader<>(Long.MAX_VALUE);
        final Probe probe;
        final Ending ending;

        private final RuntimeException failure = new RuntimeException("The user's own.");
        private final Sinks.Empty<Void> sourceError = Sinks.empty();
        private final Set<Integer> unaccounted = ConcurrentHashMap.newKeySet();
        private final AtomicIntegerArray fates;
        private final Step step;
        private final int nth;
        private volatile boolean sourceEnded;
        private volatile boolean cancelled;

        Race(Workload workload, Threading threading, Step step, int nth, Ending ending) {
            this.step = step;
            this.nth = nth;
            this.ending = ending;
            this.fates = new AtomicIntegerArray(workload.count);
            this.probe = new Probe(
                    workload.memory,
                    new WatchedStorage(new MemoryStorage(), () -> pass(Step.READ), () -> pass(Step.WRITE)));
            Codec<Item> codec = Item.codec(
                    item -> {
                        pass(Step.ENCODE);
                        account(item);
                    },
                    item -> pass(Step.DECODE));
            workload.source()
                    .takeUntilOther(sourceError.asMono())
                    .doOnNext(item -> unaccounted.add(item.number()))
                    .doFinally(signal -> sourceEnded = true)
                    .transform(threading.sort(probe.options).codec(codec))
                    .doOnDiscard(Item.class, this::account)
                    .doOnNext(item -> pass(Step.EMIT))
                    .contextWrite(Context.of("reactor.onErrorDropped.local", (Consumer<Throwable>) lostTheRace -> {}))
                    .subscribe(reader);
        }

        private void account(Item item) {
            fates.incrementAndGet(item.number());
            unaccounted.remove(item.number());
        }

        private void pass(Step passed) {
            if (steps.merge(passed, 1, Integer::sum) != nth || passed != step) {
                return;
            }
            switch (ending) {
                case CANCEL -> cancel();
                case CANCEL_FROM_ELSEWHERE -> Schedulers.parallel().schedule(this::cancel);
                case SOURCE_ERROR -> Schedulers.parallel().schedule(() -> sourceError.tryEmitError(failure));
                case THROW -> throw failure;
                case THROW_AND_CANCEL -> {
                    Schedulers.parallel().schedule(this::cancel);
                    throw failure;
                }
            }
        }

        private void cancel() {
            cancelled = true;
            reader.subscription().cancel();
        }

        void verify(List<Item> sorted) {
            eventually("the subscriber is done", () -> cancelled || reader.hasEnded());
            probe.assertEnded(Outcome.COMPLETED, Outcome.FAILED, Outcome.CANCELLED);
            eventually("the source has ended or is cancelled", () -> sourceEnded);
            eventually("each element is encoded or discarded", unaccounted::isEmpty);
            assertThat(IntStream.range(0, fates.length()).filter(number -> fates.get(number) > 1))
                    .isEmpty();

            boolean ended = reader.hasEnded();
            List<Item> elements = reader.elements();
            assertThat(elements).isEqualTo(sorted.subList(0, elements.size()));
            if (ended) {
                reader.awaitEnd()
                        .ifPresentOrElse(error -> assertThat(error).isSameAs(failure), () -> assertCompleted(sorted));
            }
        }

        private void assertCompleted(List<Item> sorted) {
            assertThat(reader.elements()).hasSameSizeAs(sorted);
            boolean struck = steps.getOrDefault(step, 0) >= nth;
            assertThat(struck && (ending == Ending.CANCEL || ending == Ending.THROW))
                    .as("completed all the same")
                    .isFalse();
        }
    }
}
