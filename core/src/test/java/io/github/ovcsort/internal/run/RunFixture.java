package io.github.ovcsort.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Shape;
import io.github.ovcsort.internal.batch.BatchSorter;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.PageAllocator;
import io.github.ovcsort.internal.memory.Pipeline;
import io.github.ovcsort.internal.memory.Pool;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.slice.Merge;
import io.github.ovcsort.internal.slice.Slice;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.SpillStore;
import io.github.ovcsort.internal.spill.Storage;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Keys;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Makes runs on the heap and on a real disk, and reads them back. A record's payload is its key's place in a list. */
public final class RunFixture implements AfterEachCallback {
    /** Orders records with equal keys by the last digits of their numbers. */
    public static final Tails LAST_DIGIT = new Tails() {
        @Override
        public boolean hasTails() {
            return true;
        }

        @Override
        public int compare(RecordView a, RecordView b) {
            return a.hasPayload() && b.hasPayload() ? Integer.compare(numberOf(a) % 10, numberOf(b) % 10) : 0;
        }
    };

    private static final int IO_SIZE = 8192;

    public final Budget budget =
            new Budget(1 << 30, 1, false, new Pool(1 << 30).newMember(Duration.ZERO, Pipeline.NONE, () -> {}));

    {
        budget.setLargestRecord(0);
    }

    public final SpillStore store =
            new SpillStore(new SpillSettings(List.of(), Long.MAX_VALUE, false, false, Storage.DISK));

    @Override
    public void afterEach(ExtensionContext context) {
        store.close();
    }

    public static List<byte[]> keys(Shape shape, int count) {
        Random random = new Random(count);
        return IntStream.range(0, count)
                .mapToObj(i -> Keys.text(shape.key(i, random)))
                .toList();
    }

    public static List<byte[]> keys(String... texts) {
        return Arrays.stream(texts)
                .map(text -> text.getBytes(StandardCharsets.ISO_8859_1))
                .toList();
    }

    /** Keys of the bytes 00 and FF, mostly 00, of up to 14 bytes. Many are equal, empty or prefixes of others. */
    public static List<byte[]> prefixes(int count) {
        Random random = new Random(count);
        List<byte[]> keys = new ArrayList<>();
        while (keys.size() < count) {
            byte[] key = new byte[random.nextInt(15)];
            for (int at = 0; at < key.length; at++) {
                key[at] = (byte) (random.nextInt(8) == 0 ? 0xFF : 0);
            }
            keys.add(key);
        }
        return keys;
    }

    public static Comparator<Integer> byKey(List<byte[]> keys) {
        return Comparator.comparing(keys::get, Arrays::compareUnsigned);
    }

    public static List<Integer> stableOrder(List<byte[]> keys) {
        return IntStream.range(0, keys.size()).boxed().sorted(byKey(keys)).toList();
    }

    public static int numberOf(RecordView record) {
        return Bytes.getInt(record.bytes, record.keyEnd);
    }

    public static Batch batch(List<byte[]> keys, int from, int to) {
        Batch batch = new Batch(new ByteSink(), Long.MAX_VALUE);
        for (int number = from; number < to; number++) {
            batch.add(Keys.row(keys.get(number), number));
        }
        return batch;
    }

    /** Its pages are small, so that few records make many blocks. */
    public RunWriter pageWriter() {
        return new PageWriter(new PageAllocator(budget), 256);
    }

    public RunWriter diskWriter(long blockBytes, Tails tails) {
        return new DiskWriter(store.newWriter(store.newSegment(IO_SIZE, 256), IO_SIZE), IO_SIZE, blockBytes, tails);
    }

    public Run onHeap(List<byte[]> keys, int from, int to, Rules rules) {
        return BatchSorter.sort(batch(keys, from, to), rules, pageWriter());
    }

    public Run onDisk(List<byte[]> keys, int from, int to, Rules rules) {
        Run run = new Run(0);
        run.append(BatchSorter.sort(batch(keys, from, to), rules, diskWriter(512, rules.tails())), 0);
        return run;
    }

    public DiskAccess diskAccess() {
        return new DiskAccess(store.newReader(IO_SIZE), 0);
    }

    /** Writes all of a slice, and returns the last record. The slice is not released. */
    public RecordView merge(Slice slice, Rules rules, RunWriter writer) {
        Merge merge = new Merge(slice, rules, diskAccess());
        assertThat(merge.writeTo(writer, Long.MAX_VALUE)).isFalse();
        merge.close();
        return merge.record();
    }

    /** Reads and frees a run, and returns its records' numbers. Each is checked for its key, its order and its code. */
    public List<Integer> read(Run run, List<byte[]> keys) {
        Cursor cursor = new Cursor(run.blocks(), run.largestRecord(), true, diskAccess());
        List<Integer> numbers = new ArrayList<>();
        RecordCopy whole = new RecordCopy();
        byte[] last = null;
        int wholeKeys = 0;
        for (long code = cursor.advance(); code != Codes.EMPTY; code = cursor.advance()) {
            whole.follow(cursor, code == Cursor.WHOLE_KEY ? 0 : Codes.offsetOf(code));
            byte[] key = keys.get(numberOf(whole));
            assertThat(Arrays.equals(whole.bytes, whole.keyStart, whole.keyEnd, key, 0, key.length))
                    .isTrue();
            assertThat(Arrays.compareUnsigned(last, key)).isNotPositive();
            if (code == Cursor.WHOLE_KEY) {
                wholeKeys++;
            } else {
                assertThat(code).isEqualTo(Keys.code(key, last));
            }
            numbers.add(numberOf(whole));
            last = key;
        }
        cursor.close();
        assertThat(numbers).hasSize((int) run.records());
        if (!run.isOnDisk()) {
            assertThat(wholeKeys)
                    .as("only the first record of a page has no code")
                    .isEqualTo(run.blocks().size());
        }
        return numbers;
    }
}
