package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.OutOfOrderException;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

@ExtendWith(NoBlocking.class)
@Timeout(120)
class DistinctWithinTest {
    record Event(int id, long millis) {
        Instant time() {
            return Instant.ofEpochMilli(millis);
        }
    }

    sealed interface Id {}

    record UserId(int number) implements Id {}

    record DeviceId(int number) implements Id {}

    record Email(String address) implements Id {
        @Override
        public boolean equals(Object other) {
            return other instanceof Email email && address.equalsIgnoreCase(email.address);
        }

        @Override
        public int hashCode() {
            return address.toLowerCase(Locale.ROOT).hashCode();
        }
    }

    enum KeyKind {
        NUMBER(id -> id == 0 ? null : id),
        UUID_KEY(id -> new UUID(id, -id)),
        LIST(id -> List.of(id % 7, "id " + id)),
        SEALED(id -> id % 2 == 0 ? new UserId(id / 2) : new DeviceId(id / 2)),
        WITHOUT_ORDER(id -> Set.of(id)),
        SOME_LARGER_THAN_A_PAGE(id -> id + "x".repeat(id % 97 == 0 ? 9000 : 0));

        @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
        final IntFunction<Object> ofId;

        KeyKind(IntFunction<Object> ofId) {
            this.ofId = ofId;
        }
    }

    @ParameterizedTest
    @EnumSource
    void inMemorySeededStreamsGiveWhatAMapDoes(KeyKind kind) {
        for (int window : new int[] {0, 1, 10, 700}) {
            assertThat(compare(kind, window, 10_000, "16MiB").spilledBytes()).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void spilledSeededStreamsGiveWhatAMapDoesAndTheDiskIsUsedAgain(KeyKind kind) {
        SortStats stats = compare(kind, 12_000, 90_000, "256KiB");

        assertThat(stats.peakSpillBytes()).isPositive().isLessThan(stats.spilledBytes() / 2);
        assertThat(stats.peakMemoryBytes()).isLessThanOrEqualTo(256 << 10);
    }

    /** Keys recur inside and outside the window, and some events are up to three windows late. */
    private static SortStats compare(KeyKind kind, int window, int count, String memory) {
        Random random = new Random(window + kind.name().hashCode());
        List<Event> events = IntStream.range(0, count)
                .mapToObj(n -> new Event(
                        random.nextInt(window + 3), n - (random.nextInt(5) == 0 ? random.nextInt(3 * window + 2) : 0)))
                .toList();
        Probe probe = new Probe(memory);
        AtomicInteger discarded = new AtomicInteger();
        List<Event> late = new ArrayList<>();
        List<Event> expectedLate = new ArrayList<>();

        List<Event> actual = Flux.fromIterable(events)
                .hide()
                .publishOn(Schedulers.parallel())
                .transform(SortedFlux.<Event>distinctWithin(
                                event -> kind.ofId.apply(event.id), Event::time, Duration.ofMillis(window))
                        .onLate(late::add)
                        .options(probe.options))
                .doOnDiscard(Event.class, event -> discarded.incrementAndGet())
                .collectList()
                .block();

        assertThat(actual).isEqualTo(distinctInMemory(events, window, expectedLate));
        assertThat(late).isEqualTo(expectedLate);
        assertThat(late.isEmpty()).isEqualTo(window == 0);
        assertThat(discarded).hasValue(count - actual.size() - late.size());
        return probe.assertEnded(Outcome.COMPLETED);
    }

    private static List<Event> distinctInMemory(List<Event> events, int window, List<Event> late) {
        Map<Integer, Long> emittedAt = new HashMap<>();
        List<Event> emitted = new ArrayList<>();
        long latest = Long.MIN_VALUE;
        for (Event event : events) {
            latest = Math.max(latest, event.millis);
            Long last = emittedAt.get(event.id);
            if (last != null && latest - last < window && Math.abs(event.millis - last) < window) {
                continue;
            }
            if (window > 0 && latest - event.millis >= window) {
                late.add(event);
            } else {
                emittedAt.put(event.id, event.millis);
                emitted.add(event);
            }
        }
        return emitted;
    }

    @Test
    void aDroppedElementDoesNotProlongTheWindow() {
        TestPublisher<Event> source = TestPublisher.create();
        Reader<Event> reader = Reader.ofAll(source.flux()
                .transform(SortedFlux.distinctWithin(SortKey.desc(Event::id), Event::time, Duration.ofMillis(10))));

        source.next(new Event(1, 0), new Event(1, 9), new Event(1, 10), new Event(1, 19));

        assertThat(reader.elements()).containsExactly(new Event(1, 0), new Event(1, 10));
    }

    @Test
    void anElementOlderThanTheKeysIsAnErrorUnlessItIsKeptAndThenItErasesNoKey() {
        List<Event> events = List.of(new Event(1, 0), new Event(1, 100), new Event(1, 0), new Event(1, 100));
        DistinctWithin<Event> distinct = SortedFlux.distinctWithin(Event::id, Event::time, Duration.ofMillis(10));

        assertThat(Reader.ofAll(Flux.fromIterable(events).transform(distinct)).awaitError())
                .hasMessageContainingAll("onLate", "keepLate", "perSource")
                .isInstanceOfSatisfying(
                        OutOfOrderException.class,
                        error -> assertThat(error.position()).isEqualTo(2));
        assertThat(Flux.fromIterable(events)
                        .transform(distinct.keepLate())
                        .collectList()
                        .block())
                .isEqualTo(events.subList(0, 3));
    }

    @Test
    void aRecordsOwnEqualsIsObeyedAlsoWithinAnotherKey() {
        assertThat(distinct(new Email("a@b"), new Email("A@B"), new Email("c@d")))
                .containsExactly(0, 2);
        assertThat(distinct(List.of(1, new Email("a@b")), List.of(1, new Email("A@B")), List.of(2, new Email("a@b"))))
                .containsExactly(0, 2);
    }

    @Test
    void keysOfMixedClassesAreToldApartWhicheverComesFirst() {
        List<Object> keys = new ArrayList<>(List.of(
                1, 1L, "1", "", new UserId(1), new DeviceId(1), new Email("1"), Set.of(1), List.of(1), new byte[] {1}));
        for (int turn = 0; turn < keys.size(); turn++) {
            Collections.rotate(keys, 1);
            List<Object> twice = new ArrayList<>(keys);
            twice.addAll(keys);
            twice.addAll(List.of(new HashSet<>(Set.of(1)), new ArrayList<>(List.of(1)), new byte[] {1}));

            assertThat(distinct(twice.toArray())).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        }
    }

    /** The positions of the keys that pass. */
    private static List<Integer> distinct(Object... keys) {
        return Flux.range(0, keys.length)
                .transform(SortedFlux.distinctWithin(n -> keys[n], n -> Instant.EPOCH, Duration.ofDays(1)))
                .collectList()
                .block();
    }

    @Test
    void anIndexOverTheBudgetNamesABudgetThatIsEnough() {
        Probe small = new Probe("256KiB");
        Flux<Event> events = Flux.range(0, 500_000).map(n -> new Event(n, n));
        DistinctWithin<Event> distinct = SortedFlux.distinctWithin(Event::id, Event::time, Duration.ofSeconds(200));

        Throwable error = Reader.ofAll(events.transform(distinct.options(small.options))
                        .ignoreElements()
                        .flux())
                .awaitError();

        assertThat(small.assertEnded(Outcome.FAILED).spilledBytes()).isPositive();
        Matcher needed = Pattern.compile("outgrown the budget of 256 KiB.*set memory to (\\d MiB)")
                .matcher(error.getMessage());
        assertThat(needed.find()).as(error.getMessage()).isTrue();
        assertThat(events.transform(distinct.options(new Probe(needed.group(1)).options))
                        .count()
                        .block())
                .isEqualTo(500_000);
    }

    @Test
    void aKeyThatCouldNeverBeFoundAgainIsRefused() {
        StepVerifier.create(Flux.just(1)
                        .transform(
                                SortedFlux.distinctWithin(n -> new int[] {n}, n -> Instant.EPOCH, Duration.ofDays(1))))
                .verifyErrorSatisfies(error -> assertThat(error).hasMessageContaining("equals and hashCode"));
        StepVerifier.create(Flux.just(1)
                        .transform(SortedFlux.distinctWithin(
                                SortKey.comparing(Integer::compare), n -> Instant.EPOCH, Duration.ofDays(1))))
                .verifyErrorSatisfies(error -> assertThat(error).hasMessageContaining("needs to hash it"));
    }
}
