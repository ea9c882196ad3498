package io.github.ovcsort.reactor;

import static java.util.Comparator.comparing;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortStats;
import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.reactor.rig.Probe;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/**
 * Seeded streams as topics bring them, against oracles that know which clocks were wrong. {@code -Dovcsort.seeds} runs more
 * of them, from {@code -Dovcsort.firstSeed}.
 */
@ExtendWith(NoBlocking.class)
@Timeout(120)
class RoughTrafficTest {
    private static final int EVENTS = 12_000;
    private static final long START = 1_600_000_000_000L;
    private static final long HOUR = 3_600_000;
    private static final long YEAR = 365 * 24 * HOUR;
    private static final int SLACK = 2000;
    private static final List<Integer> PARTITIONS = List.of(0, 1, 2);

    enum Clock {
        SOUND,
        AHEAD,
        BEHIND
    }

    enum Trouble {
        WRONG_FIRST,
        WRONG_ALONE,
        WRONG_IN_BURSTS,
        GAPS,
        SPARSE,
        LAGGING,
        ALL_BUT_LAGGING,
        ALL;

        boolean has(Trouble other) {
            return this == other || this == ALL || (this == ALL_BUT_LAGGING && other != LAGGING);
        }
    }

    record Event(String id, int partition, long millis, Clock clock) {
        Instant time() {
            return Instant.ofEpochMilli(millis);
        }
    }

    static Stream<Arguments> streams() {
        int first = Integer.getInteger("ovcsort.firstSeed", 0);
        return IntStream.range(first, first + Integer.getInteger("ovcsort.seeds", 1))
                .boxed()
                .flatMap(seed -> Stream.of(Trouble.values())
                        .flatMap(trouble ->
                                Stream.of(Arguments.of(trouble, seed, false), Arguments.of(trouble, seed, true))));
    }

    /** An event each millisecond, within the slack of its place. One in ten comes again soon, in the same partition. */
    private static List<Event> traffic(Trouble trouble, int seed) {
        Random random = new Random(31L * seed + trouble.name().hashCode());
        List<Event> events = new ArrayList<>();
        long now = START;
        int wrongLeft = trouble.has(Trouble.WRONG_FIRST) ? 1 + random.nextInt(3) : 0;
        long wrongBy = (1 + random.nextInt(20)) * YEAR;
        for (int n = 0, sinceWrong = 0; n < EVENTS; n++) {
            // Each third has room for a backlog, and then a gap or a stretch in which every event is one.
            boolean isGap = trouble.has(Trouble.GAPS) && n % 4000 == 3000;
            boolean isSparse = trouble.has(Trouble.SPARSE) && n % 4000 > 3900;
            now += isGap ? (24 + random.nextInt(100)) * HOUR : isSparse ? (2 + random.nextInt(9)) * HOUR : 1;
            if (sinceWrong > 100 && random.nextInt(200) == 0) {
                wrongLeft = trouble.has(Trouble.WRONG_IN_BURSTS)
                        ? 1 + random.nextInt(12)
                        : trouble.has(Trouble.WRONG_ALONE) ? 1 : 0;
                wrongBy = (1 + random.nextInt(20)) * (random.nextBoolean() ? YEAR : -YEAR);
            }
            Clock clock = wrongLeft-- <= 0 ? Clock.SOUND : wrongBy > 0 ? Clock.AHEAD : Clock.BEHIND;
            sinceWrong = clock == Clock.SOUND ? sinceWrong + 1 : 0;
            long millis = now - random.nextInt(SLACK / 2) + (clock == Clock.SOUND ? 0 : wrongBy);
            events.add(new Event(n + "-".repeat(100), random.nextInt(3), millis, clock));
            Event earlier = events.get(Math.max(0, events.size() - 1 - random.nextInt(100)));
            if (sinceWrong > 20 && random.nextInt(10) == 0 && n % 4000 > 200 && n % 4000 < 3000) {
                events.add(earlier);
            }
        }
        return trouble.has(Trouble.LAGGING) ? fetched(events, random) : events;
    }

    /** Each partition keeps its order, but is read in long stretches. */
    private static List<Event> fetched(List<Event> events, Random random) {
        List<List<Event>> unread = new ArrayList<>();
        PARTITIONS.forEach(p -> unread.add(
                new ArrayList<>(events.stream().filter(e -> e.partition == p).toList())));
        List<Event> fetched = new ArrayList<>();
        while (fetched.size() < events.size()) {
            List<Event> partition = unread.get(random.nextInt(3));
            List<Event> stretch = partition.subList(0, Math.min(partition.size(), random.nextInt(1200)));
            fetched.addAll(stretch);
            stretch.clear();
        }
        return fetched;
    }

    @ParameterizedTest
    @MethodSource("streams")
    void reorderingGivesAStableSortOfAllButWhatIsFarBehind(Trouble trouble, int seed, boolean spills) {
        List<Event> events = traffic(trouble, seed);
        Probe probe = new Probe(spills ? "256KiB" : "64MiB");
        List<Event> late = new ArrayList<>();
        AtomicInteger taken = new AtomicInteger();
        AtomicInteger beforeTheEnd = new AtomicInteger();
        ReorderByTime<Event> reorder = SortedFlux.reorderByTime(counting(taken), Duration.ofMillis(SLACK))
                .onLate(late::add)
                .options(probe.options);

        List<Event> actual = run(
                events,
                (trouble.has(Trouble.LAGGING) ? reorder.perSource(Event::partition, PARTITIONS) : reorder)
                        .andThen(out ->
                                out.doOnNext(event -> beforeTheEnd.addAndGet(taken.get() < events.size() ? 1 : 0))));

        Set<Event> lateOnes = new HashSet<>(late);
        assertThat(late).allMatch(event -> event.clock == Clock.BEHIND);
        assertThat(actual.stream().filter(event -> event.clock != Clock.BEHIND).toList())
                .isEqualTo(events.stream()
                        .filter(event -> event.clock != Clock.BEHIND)
                        .sorted(comparing(Event::millis))
                        .toList());
        assertThat(actual).isSortedAccordingTo(comparing(Event::millis)).hasSize(events.size() - late.size());
        assertThat(beforeTheEnd.get() + lateOnes.size())
                .as("out before the end")
                .isGreaterThan(EVENTS / 3);
        assertThat(probe.assertEnded(Outcome.COMPLETED).spilledBytes() > 0).isEqualTo(spills);
    }

    @ParameterizedTest
    @MethodSource("streams")
    void deduplicationGivesTheFirstOfEachKey(Trouble trouble, int seed, boolean spills) {
        List<Event> events = traffic(trouble, seed);
        Probe probe = new Probe(spills ? "384KiB" : "64MiB");
        List<Event> late = new ArrayList<>();
        DistinctWithin<Event> distinct = SortedFlux.distinctWithin(Event::id, Event::time, Duration.ofMillis(2 * SLACK))
                .onLate(late::add)
                .options(probe.options);

        List<Event> actual =
                run(events, trouble.has(Trouble.LAGGING) ? distinct.perSource(Event::partition, PARTITIONS) : distinct);

        assertThat(late).allMatch(event -> event.clock == Clock.BEHIND);
        assertThat(actual).doesNotHaveDuplicates();
        assertThat(actual.stream().filter(event -> event.clock != Clock.BEHIND).toList())
                .isEqualTo(events.stream()
                        .filter(event -> event.clock != Clock.BEHIND)
                        .distinct()
                        .toList());
        assertThat(probe.assertEnded(Outcome.COMPLETED).spilledBytes() > 0).isEqualTo(spills);
    }

    @ParameterizedTest
    @ValueSource(strings = {"256KiB", "64MiB"})
    void withSoundClocksEachElementLeavesWithTheFirstThatIsTheLatenessPastIt(String memory) {
        Random random = new Random(1);
        List<Event> events = IntStream.range(0, EVENTS)
                .mapToObj(n -> new Event(
                        n + "-".repeat(100),
                        0,
                        START + n / 4000 * (HOUR - 10_000) + n - random.nextInt(SLACK),
                        Clock.SOUND))
                .toList();
        List<Integer> expected = new ArrayList<>();
        PriorityQueue<Long> held = new PriorityQueue<>();
        long latest = 0;
        for (int n = 0; n < EVENTS; n++) {
            latest = Math.max(latest, events.get(n).millis);
            for (held.add(events.get(n).millis);
                    !held.isEmpty() && (n == EVENTS - 1 || held.peek() <= latest - SLACK);
                    held.remove()) {
                expected.add(n + 1);
            }
        }
        AtomicInteger taken = new AtomicInteger();
        Probe probe = new Probe(memory);

        assertThat(run(
                        events,
                        SortedFlux.reorderByTime(counting(taken), Duration.ofMillis(SLACK))
                                .options(probe.options)
                                .andThen(out -> out.map(event -> taken.get()))))
                .isEqualTo(expected);
        assertThat(probe.assertEnded(Outcome.COMPLETED).spilledBytes() > 0).isEqualTo(memory.equals("256KiB"));
    }

    @Test
    void wrongClocksKeepNoOtherKeysInMemory() {
        Probe probe = new Probe("64MiB");
        List<Event> events = IntStream.range(0, 200_000)
                .mapToObj(n -> new Event("id " + n, 0, START + n + (n % 100 == 0 ? YEAR : 0), Clock.SOUND))
                .toList();

        assertThat(run(
                        events,
                        SortedFlux.distinctWithin(Event::id, Event::time, Duration.ofSeconds(2))
                                .options(probe.options)))
                .isEqualTo(events);

        SortStats stats = probe.assertEnded(Outcome.COMPLETED);
        assertThat(stats.peakMemoryBytes()).isLessThan(512 << 10);
    }

    @Test
    void threeOrderedPartitionsFetchedFiveHundredAtATimeHaveNoLateElement() {
        List<Event> events = IntStream.range(0, 30_000)
                .mapToObj(n -> new Event("", n / 500 % 3, START + 1000L * (n / 1500 * 500 + n % 500), Clock.SOUND))
                .toList();
        ReorderByTime<Event> reorder = SortedFlux.reorderByTime(Event::time, Duration.ofSeconds(30));

        assertThat(run(events, reorder.onLate(event -> {}))).hasSize(30_000 - 18_760);
        assertThat(run(events, reorder.perSource(Event::partition, PARTITIONS)))
                .isEqualTo(events.stream().sorted(comparing(Event::millis)).toList());
    }

    private static Function<Event, Instant> counting(AtomicInteger taken) {
        return event -> {
            taken.incrementAndGet();
            return event.time();
        };
    }

    private static <R> List<R> run(List<Event> events, Function<Flux<Event>, Flux<R>> operator) {
        return Flux.fromIterable(events)
                .hide()
                .publishOn(Schedulers.parallel())
                .transform(operator)
                .hide()
                .publishOn(Schedulers.parallel())
                .collectList()
                .block();
    }
}
