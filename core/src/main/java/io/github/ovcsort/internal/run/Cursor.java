package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Seam;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.Row;

/** A row that steps through records in {@link RecordFormat}. */
public abstract class Cursor extends Row {
    /** A merge reads too many places for the processor to prefetch, so each cursor touches this much at a time. */
    private static final int WINDOW = 1024;

    /** The bytes from {@link #end} up to here are records, or the start of one. */
    protected int available;

    private int windowEnd;
    private int position;

    @SuppressWarnings("UnusedVariable") // Written so that the compiler keeps the loads that fetch a window.
    private int touched;

    /** Moves to the next record and returns its code against the last, or {@link Codes#EMPTY} if there is none. */
    public final long advance() {
        int header = Bytes.getInt(bytes, end);
        int suffix = header >>> 16 & 0xFF;
        int payload = header >>> 8 & 0xFF;
        int body = end + RecordFormat.SHORT_HEADER;
        // Past the window the header may be garbage, but then the sum is past the window too.
        if ((header & 0x80808000) == 0 && body + suffix + payload <= windowEnd) {
            return show(header >>> 24, body, suffix, payload);
        }
        return advanceWithCare();
    }

    private long advanceWithCare() {
        while (true) {
            position = end;
            int offset = readVarint();
            int suffix = readVarint();
            int payload = readVarint();
            if (payload >= 0 && suffix + payload <= available - position) {
                if (position + suffix + payload > windowEnd) {
                    moveWindow(position + suffix + payload);
                }
                return show(offset, position, suffix, payload);
            }
            windowEnd = 0;
            if (!Seam.test(Cursor::refill, this)) {
                return Codes.EMPTY;
            }
        }
    }

    /** Returns -1 if the varint is not whole, as it then does for those after it. */
    private int readVarint() {
        int value = 0;
        for (int shift = 0; position < available; shift += 7) {
            byte next = bytes[position++];
            value |= (next & 0x7F) << shift;
            if (next >= 0) {
                return value;
            }
        }
        return -1;
    }

    private void moveWindow(int from) {
        windowEnd = from + Math.min(WINDOW, available - from);
        touched = Bytes.touch(bytes, from, windowEnd);
    }

    private long show(int offset, int body, int suffix, int payload) {
        keyStart = body - offset * Codes.UNIT;
        keyEnd = body + suffix;
        end = keyEnd + payload;
        tail = null;
        return suffix == 0 ? Codes.DUPLICATE : Codes.of(offset, Codes.unitAt(bytes, body, keyEnd));
    }

    /** Lets go of an array that has been read to its end, or never will be. */
    protected final void forgetBytes() {
        moveTo(NOTHING, 0, 0, 0);
        available = 0;
        windowEnd = 0;
    }

    /**
     * Makes more bytes available, by changing {@link #bytes}, {@link #end} and {@link #available}. Those of a record
     * that was not whole must stay.
     *
     * @return false if there are none
     */
    protected abstract boolean refill();

    /** Frees what has not been read. */
    public abstract void close();
}
