package io.github.ovcsort.reactor;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.error.OutOfOrderException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;

/** Holds each operator against the plainest way to do its work in memory. */
@PropertyDefaults(tries = 300)
class SortedPropertiesTest {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Comparator<String> BY_LENGTH = Comparator.comparingInt(String::length);

    record Item(Integer number, String text, int id) {}

    enum Key {
        NUMBER(SortKey.asc(Item::number), item -> item.number() != null),
        TEXT_DESCENDING(SortKey.desc(Item::text).nullsFirst(), item -> item.text() != null),
        TWO_COLUMNS(SortKey.asc(Item::text).thenDesc(Item::number), Key::hasBoth),
        BYTES_THEN_COMPARATOR(
                SortKey.asc(Item::number).thenAsc(Item::text, KeyType.comparing(BY_LENGTH)), Key::hasBoth),
        COMPARATOR_THEN_BYTES(
                SortKey.desc(Item::text, KeyType.comparing(BY_LENGTH))
                        .nullsFirst()
                        .thenAsc(Item::number),
                Key::hasBoth),
        WHOLE_COMPARATOR(SortKey.comparing(Comparator.comparingInt(item -> item.id() % 7)), item -> true);

        // Keys and predicates are immutable, which the linter cannot see.
        @SuppressWarnings("ImmutableEnumChecker")
        final SortKey<Item> sortKey;

        @SuppressWarnings("ImmutableEnumChecker")
        final Predicate<Item> canMatch;

        Key(SortKey<Item> sortKey, Predicate<Item> canMatch) {
            this.sortKey = sortKey;
            this.canMatch = canMatch;
        }

        static boolean hasBoth(Item item) {
            return item.number() != null && item.text() != null;
        }

        int compare(Item a, Item b) {
            return sortKey.comparator().compare(a, b);
        }

        List<Item> sorted(List<Item> items) {
            return items.stream().sorted(sortKey.comparator()).toList();
        }
    }

    @Property(seed = "1")
    void mergeIsAStableSortOfItsSourcesEndToEnd(@ForAll Key key, @ForAll long seed) {
        Random random = new Random(seed);
        List<List<Item>> sources = Stream.generate(() -> key.sorted(items(random, 120)))
                .limit(random.nextInt(20))
                .toList();

        Flux<Item> merged = SortedFlux.merge(
                key.sortKey,
                sources.stream().map(source -> flux(source, random)).toList());

        assertThat(collect(merged, random))
                .isEqualTo(key.sorted(sources.stream().flatMap(List::stream).toList()));
    }

    @Property(seed = "2")
    void checkPassesExactlyTheOrderedStart(@ForAll Key key, @ForAll long seed) {
        Random random = new Random(seed);
        List<Item> items = swapped(key.sorted(items(random, 100)), random.nextInt(2), random);
        int ordered = IntStream.range(1, items.size())
                .filter(i -> key.compare(items.get(i - 1), items.get(i)) > 0)
                .findFirst()
                .orElse(items.size());

        StepVerifier.Step<Item> start = StepVerifier.create(
                        flux(items, random).transform(SortedFlux.check(key.sortKey)))
                .expectNextSequence(items.subList(0, ordered));

        if (ordered == items.size()) {
            start.verifyComplete();
        } else {
            start.verifyErrorMatches(error -> error instanceof OutOfOrderException e && e.position() == ordered);
        }
    }

    @Property(seed = "3")
    void reorderIsAPriorityQueueOfOneMoreThanTheWindow(@ForAll Key key, @ForAll long seed) {
        Random random = new Random(seed);
        List<Item> items = swapped(key.sorted(items(random, 300)), random.nextInt(60), random);
        int window = random.nextInt(40);
        List<Item> expected = new ArrayList<>();
        List<Item> expectedLate = new ArrayList<>();
        PriorityQueue<Integer> held = new PriorityQueue<>(
                Comparator.<Integer, Item>comparing(items::get, key::compare).thenComparing(i -> i));
        for (int i = 0; i < items.size(); i++) {
            if (!expected.isEmpty() && key.compare(items.get(i), expected.get(expected.size() - 1)) < 0) {
                expectedLate.add(items.get(i));
            } else if (held.add(i) && held.size() > window) {
                expected.add(items.get(held.remove()));
            }
        }
        while (!held.isEmpty()) {
            expected.add(items.get(held.remove()));
        }
        List<Item> late = new ArrayList<>();

        Flux<Item> reordered = flux(items, random).transform(SortedFlux.reorder(key.sortKey, window, late::add));

        assertThat(collect(reordered, random)).isEqualTo(expected);
        assertThat(late).isEqualTo(expectedLate);
    }

    @Property(seed = "4")
    void joinIsANestedLoopInKeyOrder(@ForAll Key key, @ForAll JoinType type, @ForAll long seed) {
        Random random = new Random(seed);
        List<Item> left = key.sorted(items(random, 60));
        List<Item> right = key.sorted(items(random, 120));

        Flux<Joined<Item, Item>> joined =
                SortedFlux.join(flux(left, random), key.sortKey, flux(right, random), key.sortKey, type);

        assertThat(collect(joined, random)).isEqualTo(nestedLoop(left, right, key, type));
    }

    @Property(seed = "5", tries = 24)
    void joinGivesTheSameWhenGroupsSpill(@ForAll Key key, @ForAll JoinType type, @ForAll long seed) {
        Random random = new Random(seed);
        List<Item> left = new ArrayList<>(items(random, 10));
        List<Item> right = new ArrayList<>(items(random, 100));
        for (int group = 1; group <= 2; group++) {
            Item frequent = new Item(group, "x".repeat(group * (100 + random.nextInt(100))), group);
            left.addAll(Collections.nCopies(2 + random.nextInt(2), frequent));
            IntStream.range(0, 1200 + random.nextInt(300))
                    .forEach(i -> right.add(new Item(frequent.number(), frequent.text(), frequent.id() + 7 * i)));
        }
        AtomicReference<SortStats> stats = new AtomicReference<>();
        SortOptions options = SortOptions.defaults()
                .memory("256KiB")
                .compressed(random.nextBoolean())
                .encrypted(random.nextBoolean())
                .onFinish(stats::set);

        Flux<Joined<Item, Item>> joined = SortedFlux.join(
                flux(key.sorted(left), random),
                key.sortKey,
                flux(key.sorted(right), random),
                key.sortKey,
                type,
                options);

        assertThat(collect(joined, random)).isEqualTo(nestedLoop(key.sorted(left), key.sorted(right), key, type));
        boolean holdsGroups = type != JoinType.SEMI && type != JoinType.ANTI;
        assertThat(stats.get().runs()).isEqualTo(holdsGroups ? 2 : 0);
        assertThat(stats.get().spilledBytes() > 0).isEqualTo(holdsGroups);
    }

    private static List<Joined<Item, Item>> nestedLoop(List<Item> left, List<Item> right, Key key, JoinType type) {
        List<Joined<Item, Item>> results = new ArrayList<>();
        for (Item item : left) {
            List<Item> matches = matches(item, right, key);
            if (type != JoinType.SEMI && type != JoinType.ANTI) {
                matches.forEach(match -> results.add(new Joined<>(item, match)));
            }
            if (matches.isEmpty()
                    ? List.of(JoinType.LEFT, JoinType.FULL, JoinType.ANTI).contains(type)
                    : type == JoinType.SEMI) {
                results.add(new Joined<>(item, null));
            }
        }
        for (Item item : right) {
            if (matches(item, left, key).isEmpty() && (type == JoinType.RIGHT || type == JoinType.FULL)) {
                results.add(new Joined<>(null, item));
            }
        }
        results.sort(Comparator.comparing(pair -> pair.left() == null ? pair.right() : pair.left(), key::compare));
        return results;
    }

    private static List<Item> matches(Item item, List<Item> others, Key key) {
        return others.stream()
                .filter(other -> key.canMatch.test(item) && key.compare(item, other) == 0)
                .toList();
    }

    /** Few values, so that keys tie; some nulls; and texts that agree for several units. */
    private static List<Item> items(Random random, int most) {
        int values = 1 + random.nextInt(12);
        return Stream.generate(() -> new Item(
                        random.nextInt(8) == 0 ? null : (random.nextInt(values) - 3) * 1000,
                        random.nextInt(8) == 0 ? null : "prefix".repeat(random.nextInt(3)) + random.nextInt(values),
                        random.nextInt(1_000_000)))
                .limit(random.nextInt(most))
                .toList();
    }

    private static List<Item> swapped(List<Item> ordered, int swaps, Random random) {
        List<Item> items = new ArrayList<>(ordered);
        for (int i = 0; i < swaps && !items.isEmpty(); i++) {
            int from = random.nextInt(items.size());
            Collections.swap(items, from, Math.min(items.size() - 1, from + random.nextInt(50)));
        }
        return items;
    }

    private static Flux<Item> flux(List<Item> items, Random random) {
        Flux<Item> flux = Flux.fromIterable(items);
        return random.nextBoolean() ? flux : flux.publishOn(Schedulers.parallel(), 1 + random.nextInt(50));
    }

    private static <T> List<T> collect(Flux<T> flux, Random random) {
        Flux<T> paced = random.nextBoolean() ? flux : flux.publishOn(Schedulers.parallel(), 1 + random.nextInt(50));
        return paced.collectList().block(PATIENCE);
    }
}
