package io.github.ovcsort.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Shape;
import io.github.ovcsort.internal.batch.Batch;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Pool;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Keys;
import io.github.ovcsort.internal.tree.Row;
import io.github.ovcsort.internal.tree.Tails;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Forms and merges runs on a real disk, and recomputes the code of every record that is read back. */
class RunFormerTest {
    private static final List<String> KNUTH =
            List.of("503 087 512 061 908 170 897 275 653 426 154 509 612 677 765 703".split(" "));
    private static final Rules PLAIN = new Rules(Tails.NONE, null, Rules.NO_LIMIT);

    private final Budget budget = new Budget(1 << 30, new Pool(1 << 30), false, () -> {});
    private final Runs runs =
            new Runs(new SpillSettings(List.of(), Long.MAX_VALUE, false, false, Storage.DISK), budget);
    private final RunFormer former = new RunFormer(PLAIN, runs, row -> {});

    @AfterEach
    void close() {
        runs.close();
    }

    @Test
    void knuthsKeysMakeTwoRunsWithRoomForFour() {
        assertThat(knuthsRuns(4)).containsExactly("061 087 170 503 512 653 897 908", "154 275 426 509 612 677 703 765");
    }

    @Test
    void knuthsKeysLeaveOneOverWithRoomForEight() {
        assertThat(knuthsRuns(8)).containsExactly("061 087 170 275 426 503 509 512 612 653 677 703 765 897 908", "154");
    }

    private List<String> knuthsRuns(int room) {
        List<byte[]> keys = KNUTH.stream().map(Keys::digits).toList();
        form(keys, room, 1);
        return readRuns(keys).stream()
                .map(run -> run.stream().map(KNUTH::get).collect(Collectors.joining(" ")))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100})
    void runsOnRandomInputAverageNearlyTwiceTheRecordsHeld(int batchSize) {
        int room = 32 * batchSize + 200;
        List<byte[]> keys = keys(Shape.RANDOM, 60 * room);

        form(keys, room, batchSize);

        assertThat((double) keys.size() / readRuns(keys).size()).isGreaterThanOrEqualTo(1.8 * room);
    }

    @Test
    void nearlySortedInputMakesOneRun() {
        List<byte[]> keys = keys(Shape.NEARLY_SORTED, 20_000);

        form(keys, 500, 50);

        assertThat(readRuns(keys)).hasSize(1);
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void everyCodeInEveryRunIsExact(Shape shape) {
        List<byte[]> keys = keys(shape, 20_000);

        form(keys, 1000, 150);

        assertThat(readRuns(keys).stream().flatMap(List::stream).sorted().toList())
                .isEqualTo(IntStream.range(0, keys.size()).boxed().toList());
        assertThat(budget.holdsNoPages()).isTrue();
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void everyCodeIsExactAfterOneMergeAndAfterSeveral(Shape shape) {
        for (int fanIn : new int[] {2, 1000}) {
            List<byte[]> keys = keys(shape, 20_000);
            form(keys, 1000, 150);
            do {
                Merge merge = new Merge(Tails.NONE)
                        .addAll(runs.open(0, Math.min(fanIn, runs.list().size()), budget.newClaim()));
                drain(merge, runs.begin(1));
                runs.finishAt(0);
            } while (runs.list().size() > 1);

            assertThat(readRuns(keys)).isEqualTo(List.of(stableOrder(keys)));
        }
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void everyCodeIsExactWithoutASpill(Shape shape) {
        List<byte[]> keys = keys(shape, 20_000);
        for (int from = 0; from < keys.size(); from += 1000) {
            former.add(sortedBatch(keys, from, from + 1000));
        }
        MemoryRun run = new MemoryRun(budget, runs, Long.MAX_VALUE);

        drain(former.takeAll(), run);

        assertThat(read(run.finish(), keys)).isEqualTo(stableOrder(keys));
        assertThat(runs.usedDisk()).isFalse();
    }

    private static void drain(Merge merge, RecordSink target) {
        Funnel funnel = new Funnel(PLAIN, target);
        boolean more = true;
        while (more) {
            more = merge.step(funnel, 1000);
        }
    }

    private static List<byte[]> keys(Shape shape, int count) {
        Random random = new Random(count);
        return IntStream.range(0, count)
                .mapToObj(i -> Keys.text(shape.key(i, random)))
                .toList();
    }

    private static List<Integer> stableOrder(List<byte[]> keys) {
        return IntStream.range(0, keys.size())
                .boxed()
                .sorted(Comparator.comparing(keys::get, Arrays::compareUnsigned))
                .toList();
    }

    /** Never holds more than {@code room} records. A write of one byte writes one record. */
    private void form(List<byte[]> keys, int room, int batchSize) {
        int held = 0;
        for (int from = 0; from < keys.size(); from += batchSize) {
            int to = Math.min(keys.size(), from + batchSize);
            for (held += to - from; held > room; held--) {
                former.write(1);
            }
            former.add(sortedBatch(keys, from, to));
        }
        while (!former.isEmpty()) {
            former.write(1000);
        }
        former.endRun();
    }

    private Piece sortedBatch(List<byte[]> keys, int from, int to) {
        Batch batch = new Batch(budget, 1024, Tails.NONE);
        batch.tryGrow(1, 1 << 20);
        for (int number = from; number < to; number++) {
            Row row = Keys.row(keys.get(number), number);
            batch.add(row, row.end);
        }
        return batch.sort(from);
    }

    private List<List<Integer>> readRuns(List<byte[]> keys) {
        return runs.open(0, runs.list().size(), budget.newClaim()).stream()
                .map(cursor -> read(cursor, keys))
                .toList();
    }

    /** The numbers of a cursor's records. Each is checked for its key, its order and its code. */
    private static List<Integer> read(Cursor cursor, List<byte[]> keys) {
        List<Integer> numbers = new ArrayList<>();
        HeldRow whole = new HeldRow();
        byte[] last = null;
        for (long code = cursor.advance(); code != Codes.EMPTY; code = cursor.advance()) {
            whole.follow(cursor, Codes.offsetOf(code));
            int number = Bytes.getInt(whole.bytes, whole.keyEnd);
            byte[] key = keys.get(number);
            assertThat(Arrays.equals(whole.bytes, 0, whole.keyEnd, key, 0, key.length))
                    .isTrue();
            assertThat(Arrays.compareUnsigned(last, key)).isNotPositive();
            assertThat(code).isEqualTo(Keys.code(key, last));
            numbers.add(number);
            last = key;
        }
        return numbers;
    }
}
