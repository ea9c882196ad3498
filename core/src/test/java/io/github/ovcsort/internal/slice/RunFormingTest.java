package io.github.ovcsort.internal.slice;

import static io.github.ovcsort.internal.records.Rules.PLAIN;
import static io.github.ovcsort.internal.run.RunFixture.keys;
import static io.github.ovcsort.internal.run.RunFixture.stableOrder;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Shape;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.run.RunFixture;
import io.github.ovcsort.internal.run.RunWriter;
import io.github.ovcsort.internal.tree.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Forms and merges runs on a real disk, and recomputes the code of every record that is read back. */
class RunFormingTest {
    private static final List<String> KNUTH =
            List.of("503 087 512 061 908 170 897 275 653 426 154 509 612 677 765 703".split(" "));

    @RegisterExtension
    final RunFixture fixture = new RunFixture();

    private final List<Run> runs = new ArrayList<>();
    private Cutter current = new Cutter(PLAIN);
    private Cutter following = new Cutter(PLAIN);

    @Test
    void knuthsKeysMakeTwoRunsWithRoomForFour() {
        assertThat(knuthsRuns(4)).containsExactly("061 087 170 503 512 653 897 908", "154 275 426 509 612 677 703 765");
    }

    @Test
    void knuthsKeysLeaveOneOverWithRoomForEight() {
        assertThat(knuthsRuns(8)).containsExactly("061 087 170 275 426 503 509 512 612 653 677 703 765 897 908", "154");
    }

    /** A cut lies at the next key to be written, not at the last. So the key that arrives needs a place of its own. */
    private List<String> knuthsRuns(int room) {
        List<byte[]> keys = KNUTH.stream().map(Keys::digits).toList();
        form(keys, room + 1, 1);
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
        assertThat(fixture.budget.reserved()).isZero();
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void everyCodeIsExactAfterOneMergeAndAfterSeveral(Shape shape) {
        for (int fanIn : new int[] {2, 1000}) {
            List<byte[]> keys = keys(shape, 20_000);
            form(keys, 1000, 150);
            do {
                List<Run> inputs = runs.subList(0, Math.min(fanIn, runs.size()));
                Cutter cutter = Cutter.of(inputs, PLAIN);
                inputs.clear();
                runs.add(0, new Run(1));
                while (!cutter.isEmpty()) {
                    spill(cutter, 50_000, runs.get(0));
                }
            } while (runs.size() > 1);

            assertThat(readRuns(keys)).isEqualTo(List.of(stableOrder(keys)));
        }
    }

    @ParameterizedTest
    @EnumSource(Shape.class)
    void everyCodeIsExactWithoutASpill(Shape shape) {
        List<byte[]> keys = keys(shape, 20_000);
        for (int from = 0; from < keys.size(); from += 1000) {
            runs.add(fixture.onHeap(keys, from, from + 1000, PLAIN));
        }
        RunWriter writer = fixture.pageWriter();

        fixture.merge(Cutter.of(runs, PLAIN).cut(Cutter.ALL), PLAIN, writer);

        assertThat(fixture.read(writer.toRun(), keys)).isEqualTo(stableOrder(keys));
        assertThat(fixture.store.isUsed()).isFalse();
    }

    /** Never holds more than {@code room} records that have not been written. A slice of one byte takes one page. */
    private void form(List<byte[]> keys, int room, int batchSize) {
        current = new Cutter(PLAIN);
        runs.add(new Run(0));
        long held = 0;
        for (int from = 0; from < keys.size(); from += batchSize) {
            int to = Math.min(keys.size(), from + batchSize);
            held += to - from;
            while (held > room) {
                held -= spillNextSlice();
            }
            current.split(fixture.onHeap(keys, from, to, PLAIN), from, following);
        }
        while (!current.isEmpty() || !following.isEmpty()) {
            held -= spillNextSlice();
        }
        assertThat(held).isZero();
    }

    private long spillNextSlice() {
        if (current.isEmpty()) {
            current = following;
            following = new Cutter(PLAIN);
            runs.add(new Run(0));
        }
        return spill(current, 1, runs.get(runs.size() - 1));
    }

    /** Appends a slice to a run, and returns the number of its records. */
    private long spill(Cutter cutter, long bytes, Run run) {
        Slice slice = cutter.cut(bytes);
        RunWriter writer = fixture.diskWriter(4096, Tails.NONE);
        RecordView last = fixture.merge(slice, PLAIN, writer);
        slice.release();
        if (slice.isLast()) {
            cutter.resumeAfter(last);
        }
        Run written = writer.toRun();
        run.append(written, 4096);
        return written.records();
    }

    private List<List<Integer>> readRuns(List<byte[]> keys) {
        List<List<Integer>> numbers =
                runs.stream().map(run -> fixture.read(run, keys)).toList();
        runs.clear();
        return numbers;
    }
}
