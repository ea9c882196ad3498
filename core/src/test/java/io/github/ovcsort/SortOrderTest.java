package io.github.ovcsort;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The result is that of a stable sort in memory. {@code -Dseeds=N} tries more inputs. */
@Timeout(120)
class SortOrderTest {
    static final int SEEDS = Integer.getInteger("seeds", 1);

    static Stream<Arguments> everyWay() {
        List<Arguments> ways = new ArrayList<>();
        for (Mode mode : Mode.values()) {
            for (Shape shape : Shape.values()) {
                for (KeyKind kind : KeyKind.values()) {
                    for (int seed = 0; seed < SEEDS; seed++) {
                        ways.add(Arguments.of(mode, shape, kind, ways.size()));
                    }
                }
            }
        }
        return ways.stream();
    }

    @ParameterizedTest
    @MethodSource("everyWay")
    void equalKeysKeepTheirArrivalOrder(Mode mode, Shape shape, KeyKind kind, int seed) {
        List<Item> input = Item.of(mode, shape, seed);
        List<Item> expected =
                input.stream().sorted(Comparator.comparing(Item::key)).toList();

        if (shape.isOneRun() && mode != Mode.IN_MEMORY) {
            Mode.Result<Item> result = mode.run(input, options -> ExternalSort.by(kind.key, options));
            assertThat(result.output()).isEqualTo(expected);
            assertThat(result.stats().runs()).isPositive();
        } else {
            assertThat(mode.sort(input, options -> ExternalSort.by(kind.key, options)))
                    .isEqualTo(expected);
        }
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void elementsThatAreTheirOwnKeysAreRebuiltFromSharedPrefixes(Shape shape) {
        Random random = new Random(7);
        List<String> input =
                IntStream.range(0, 150_000).mapToObj(i -> shape.key(i, random)).toList();

        Mode.Result<String> result = Mode.ONE_MERGE.run(input, options -> ExternalSort.by(text -> text, options));

        assertThat(result.output()).isEqualTo(input.stream().sorted().toList());
        assertThat(result.stats().runs()).isPositive();
    }

    @Test
    void nearlySortedInputMakesOneRun() {
        List<Item> input = Item.of(Mode.ONE_MERGE, Shape.NEARLY_SORTED, 1);

        Mode.Result<Item> result = Mode.ONE_MERGE.run(input, options -> ExternalSort.by(Item::key, options));

        assertThat(result.stats().runs()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 24, 25, 2047, 2048, 2049, 60_000, 60_001, 200_000})
    void everySizeAroundALimitOfTheEngineSorts(int count) {
        List<Integer> input =
                new Random(count).ints(count, -500, 100_000).boxed().toList();

        assertThat(Mode.IN_MEMORY.sort(input, options -> ExternalSort.by(i -> i, options)))
                .isEqualTo(input.stream().sorted().toList());
    }

    @Test
    void keysThatAgreeForLongerThanACodeCanCountStillSort() {
        Random random = new Random(3);
        String prefix = "x".repeat(196_580);
        List<String> input = IntStream.range(0, 300)
                .mapToObj(i -> prefix + "x".repeat(random.nextInt(40)) + random.nextInt(5))
                .toList();

        Mode.Result<String> result = Mode.run(input.stream(), 2 << 20, options -> ExternalSort.by(s -> s, options));

        assertThat(result.output().equals(input.stream().sorted().toList())).isTrue();
        assertThat(result.stats().mergePasses()).isGreaterThan(1);
    }

    @Test
    void recordsOfEverySizeUpToTheLimitSortWithinTheBudget() {
        Random random = new Random(5);
        List<Item> input = IntStream.range(0, 3000)
                .mapToObj(i ->
                        new Item("k" + random.nextInt(999), i, "t".repeat((int) Math.pow(32_700, random.nextDouble()))))
                .toList();

        assertThat(Mode.SEVERAL_PASSES.sort(input, options -> ExternalSort.by(Item::key, options)))
                .isEqualTo(
                        input.stream().sorted(Comparator.comparing(Item::key)).toList());
    }

    @Test
    void aLongListOfRunsIsMergedWhileMoreArrive() {
        List<Item> input = Item.of(Mode.ONE_MERGE, 600_000, i -> Integer.toString(9_999_999 - i / 2));

        Mode.Result<Item> result = Mode.ONE_MERGE.run(input, options -> ExternalSort.by(Item::key, options));

        assertThat(result.output())
                .isEqualTo(
                        input.stream().sorted(Comparator.comparing(Item::key)).toList());
        assertThat(result.stats().runs()).isGreaterThan(200);
        assertThat(result.stats().mergePasses()).isEqualTo(2);
    }

    @Test
    void aColumnThatTurnsOutToNeedItsComparatorLateStillOrders() {
        record Version(int number) implements Comparable<Version> {
            @Override
            public int compareTo(Version other) {
                return Integer.compare(other.number, number);
            }
        }
        Random random = new Random(9);
        List<Item> input = Item.of(Mode.ONE_MERGE, 12_000, i -> "k" + random.nextInt(50));
        SortKey<Item> key = SortKey.asc(Item::key)
                .thenAsc(
                        item -> item.number() < 8000 || item.number() % 5 == 0 ? null : new Version(item.number() % 7));

        assertThat(Mode.ONE_MERGE.sort(input, options -> ExternalSort.by(key, options)))
                .isEqualTo(input.stream().sorted(key.comparator()).toList());
    }
}
