package io.github.ovcsort.internal.batch;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.memory.Page;
import io.github.ovcsort.internal.tree.Row;
import java.util.Arrays;

/**
 * The records of a batch, numbered in the order of their arrival.
 *
 * <pre>
 * entry = keyLength payloadLength room key payload spare     three ints; room covers the last three
 * </pre>
 */
final class Entries {
    /** Keeps each of the sort's arrays under 512 KiB, from where G1 treats an array specially. */
    static final int MAX_RECORDS = 60_000;

    static final int HEADER = 3 * Integer.BYTES;

    private static final int POSITION_BITS = Integer.numberOfTrailingZeros(Layout.MAX_PAGE_SIZE);
    private static final int REMOVED = -1;

    private byte[][] pages = new byte[16][];
    private int pageCount;
    private int[] addresses = new int[128];
    private int count;
    private boolean anyRemoved;

    // The last page.
    private int end;
    private int capacity;

    int count() {
        return count;
    }

    /** Whether the last page has this much room for one more record. */
    boolean fits(int room) {
        return capacity - end >= HEADER + room;
    }

    void addPage(Page page) {
        if (pageCount == pages.length) {
            pages = Arrays.copyOf(pages, 2 * pageCount);
        }
        pages[pageCount++] = page.bytes;
        end = 0;
        capacity = page.capacity();
        // A reused page lies in another core's cache, and the intake's lock would wait for each line in turn.
        Arrays.fill(page.bytes, (byte) 0);
    }

    /** Leaves the rest of the last page unused. */
    void endPage() {
        capacity = end;
    }

    int pageCount() {
        return pageCount;
    }

    byte[] page(int number) {
        return pages[number];
    }

    /** Copies a record into a space of {@code room} bytes, which {@link #fits}, and returns its number. */
    int add(Row row, int room) {
        if (count == addresses.length) {
            addresses = Arrays.copyOf(addresses, Math.min(MAX_RECORDS, 2 * count));
        }
        byte[] page = pages[pageCount - 1];
        Bytes.putInt(page, end + 2 * Integer.BYTES, room);
        put(row, page, end);
        addresses[count] = (pageCount - 1) << POSITION_BITS | end;
        end += HEADER + room;
        return count++;
    }

    private static void put(Row row, byte[] target, int at) {
        Bytes.putLong(target, at, (long) (row.keyEnd - row.keyStart) << Integer.SIZE | (row.end - row.keyEnd));
        System.arraycopy(row.bytes, row.keyStart, target, at + HEADER, row.end - row.keyStart);
    }

    /**
     * Takes back the records from this one on, which all lie in the last page. Each can still be viewed by its old
     * number, and added again, as long as that is done in order.
     */
    void rewindTo(int record) {
        end = positionOf(record);
        count = record;
    }

    /** Points a row at a record. */
    void view(int record, Row row) {
        byte[] bytes = bytesOf(record);
        int at = positionOf(record);
        long lengths = Bytes.getLong(bytes, at);
        int keyEnd = at + HEADER + (int) (lengths >>> Integer.SIZE);
        row.moveTo(bytes, at + HEADER, keyEnd, keyEnd + (int) lengths);
    }

    byte[] bytesOf(int record) {
        return pages[addresses[record] >>> POSITION_BITS];
    }

    /** Where a record's entry starts. It starts with the length of the key. */
    int positionOf(int record) {
        return addresses[record] & (Layout.MAX_PAGE_SIZE - 1);
    }

    /** Starts to fetch a record's first three cache lines, and returns a value that depends on them. */
    int touch(int record) {
        byte[] bytes = bytesOf(record);
        int at = positionOf(record);
        return at + 2 * Bytes.CACHE_LINE < bytes.length
                ? bytes[at] + bytes[at + Bytes.CACHE_LINE] + bytes[at + 2 * Bytes.CACHE_LINE]
                : bytes[at];
    }

    /** Overwrites a record with one of the same key, if that fits its room. */
    boolean overwrite(int record, Row row) {
        byte[] bytes = bytesOf(record);
        int at = positionOf(record);
        boolean fits = row.end - row.keyStart <= Bytes.getInt(bytes, at + 2 * Integer.BYTES);
        if (fits) {
            put(row, bytes, at);
        }
        return fits;
    }

    /** Leaves a record out of the sort. Its key can still be read. */
    void remove(int record) {
        anyRemoved = true;
        Bytes.putInt(bytesOf(record), positionOf(record) + Integer.BYTES, REMOVED);
    }

    boolean isRemoved(int record) {
        return anyRemoved && Bytes.getInt(bytesOf(record), positionOf(record) + Integer.BYTES) == REMOVED;
    }
}
