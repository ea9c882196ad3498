package io.github.ovcsort.internal.run;

import static io.github.ovcsort.internal.records.Rules.PLAIN;
import static io.github.ovcsort.internal.run.RunFixture.keys;
import static io.github.ovcsort.internal.run.RunFixture.numberOf;
import static io.github.ovcsort.internal.run.RunFixture.stableOrder;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Keys;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RunTest {
    @RegisterExtension
    final RunFixture fixture = new RunFixture();

    /** The lengths lie around the ends of a short header's fields, a frame, and the offsets that a code can hold. */
    @ParameterizedTest
    @ValueSource(ints = {0, 5, 6, 1517, 1523, 1524, 1530, 4094, 4095, 4096, 20_000})
    void keysWithASharedPrefixOfAnyLengthComeBack(int length) {
        String prefix = "p".repeat(length);
        List<byte[]> keys = keys(prefix + "b", prefix, "", prefix + "a", prefix + "a", "q" + prefix);

        assertThat(fixture.read(fixture.onHeap(keys, 0, 6, PLAIN), keys)).isEqualTo(stableOrder(keys));
        assertThat(fixture.read(fixture.onDisk(keys, 0, 6, PLAIN), keys)).isEqualTo(stableOrder(keys));
    }

    @Test
    void aFenceOnDiskIsShortAndPartsItsBlockFromTheOneBefore() {
        List<byte[]> keys = longKeys();
        List<Block> blocks = fixture.onDisk(keys, 0, keys.size(), PLAIN).blocks();
        assertThat(blocks).hasSizeGreaterThan(100);

        int first = 0;
        for (Block block : blocks) {
            if (first > 0) {
                byte[] fence = Arrays.copyOfRange(block.bytes, block.keyStart, block.keyEnd);
                assertThat(fence).hasSize(Codes.UNIT);
                assertThat(Arrays.compareUnsigned(keys.get(first - 1), fence)).isNegative();
                assertThat(Arrays.compareUnsigned(fence, keys.get(first))).isNotPositive();
            }
            Cursor cursor = new Cursor(List.of(block), 100, false, fixture.diskAccess());
            assertThat(cursor.advance()).isEqualTo(Cursor.WHOLE_KEY);
            do {
                assertThat(numberOf(cursor)).isEqualTo(first++);
            } while (cursor.advance() != Codes.EMPTY);
        }
        assertThat(first).isEqualTo(keys.size());
    }

    @Test
    void thinningSpacesTheFencesAndKeepsEveryRecord() {
        List<byte[]> keys = longKeys();
        Run run = fixture.onDisk(keys, 0, keys.size(), PLAIN);
        long size = run.size();
        long fenceBytes = run.fenceBytes();

        run.thin(8192);

        assertThat(run.size()).isEqualTo(size);
        assertThat(run.fenceBytes()).isPositive().isLessThan(fenceBytes / 10);
        assertThat(run.blocks().subList(0, run.blocks().size() - 1))
                .allSatisfy(block -> assertThat(block.size()).isBetween(8192L, 9000L));
        assertThat(fixture.read(run, keys)).isEqualTo(stableOrder(keys));
    }

    @Test
    void aPageIsFreedByItsLastUser() {
        Block page = fixture.onHeap(keys("a"), 0, 1, PLAIN).blocks().get(0);
        page.retain();

        page.release();
        assertThat(fixture.budget.reserved()).isPositive();
        page.release();
        assertThat(fixture.budget.reserved()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"'', false, 0", "b, false, 1", "b, true, 3", "bbbbbb, false, 3", "bbbbbb, true, 4", "bbbbbbb, true, 5"})
    void aCursorSeeksTheFirstRecordThatIsNotBelowABound(String bound, boolean skipsEqual, int found) {
        List<byte[]> keys = keys("a", "b", "b", "bbbbbb", "bbbbbba", "bbbbbbc", "c");
        Run run = fixture.onHeap(keys, 0, keys.size(), PLAIN);
        Cursor cursor = new Cursor(run.blocks(), run.largestRecord(), false, null);
        byte[] sought = keys(bound).get(0);

        long code = cursor.seek(Keys.row(sought, 0), Tails.NONE, skipsEqual);

        assertThat(numberOf(cursor)).isEqualTo(found);
        assertThat(code).isEqualTo(Keys.code(keys.get(found), sought));
    }

    /** In order, and told apart by their first units. */
    private static List<byte[]> longKeys() {
        return keys(IntStream.range(100_000, 102_000)
                .mapToObj(number -> number + "x".repeat(50))
                .toArray(String[]::new));
    }
}
