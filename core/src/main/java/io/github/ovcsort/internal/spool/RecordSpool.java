package io.github.ovcsort.internal.spool;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spill.FrameFormat;
import io.github.ovcsort.internal.spill.FrameReader;
import org.jspecify.annotations.Nullable;

/**
 * Payloads that are set aside: they are added, then read in any number of passes, then cleared. What outgrows its buffer
 * spills. One thread at a time uses it, and waits for the disk; one that must not wait asks {@link #needsDisk} first.
 *
 * <pre>
 * spool = (length:int32 payload)*
 * </pre>
 */
public final class RecordSpool implements AutoCloseable {
    private final SpoolStore store;
    private final int capacity;

    /** The payloads that have not spilled yet. During a pass over those that have, the ones fetched. */
    private final ByteSink buffer = new ByteSink();

    private SpoolStore.@Nullable Part part;
    private long partLength;

    /** Null unless a pass over the part has begun. */
    private FrameReader.@Nullable Range unread;

    private int next;
    private long size;
    private long bytes;

    /** A spool with files of its own, which spills as a sort with the same config would. */
    public RecordSpool(SortConfig config) {
        this(new SpoolStore(config.spill(), 32 * Sizes.KIB), 256 * Sizes.KIB);
    }

    /** A spool that shares its files, and writes or reads {@code capacity} bytes at a time. */
    public RecordSpool(SpoolStore store, int capacity) {
        this.store = store;
        this.capacity = Math.max(capacity, FrameFormat.FRAME_BYTES);
    }

    /** A config under which a sort and its spools keep to {@code maxSpill} together. */
    public static SortConfig sharingSpillLimit(SortConfig config) {
        return config.withSpill(config.spill().shared());
    }

    public long size() {
        return size;
    }

    /** The sizes of the payloads, added up. */
    public long bytes() {
        return bytes;
    }

    public boolean hasSpilled() {
        return part != null;
    }

    /** Whether the next {@link #add}, or in a pass the next read, has to wait for the disk. */
    public boolean needsDisk() {
        return unread == null ? buffer.size() >= capacity : !holdsPayload();
    }

    public void add(byte[] payload, int from, int to) {
        if (buffer.size() >= capacity) {
            spill(buffer.size() - buffer.size() % FrameFormat.FRAME_BYTES);
        }
        buffer.writeInt(to - from);
        buffer.write(payload, from, to - from);
        size++;
        bytes += to - from;
    }

    private void spill(int length) {
        if (part == null) {
            part = store.newPart();
        }
        partLength = part.write(buffer.array(), length);
        next = length;
        compact();
    }

    /** Starts a pass. Until that is read, a spool that has spilled holds next to no memory. */
    public void rewind() {
        if (part != null) {
            if (unread == null) {
                spill(buffer.size());
                part.flush();
            }
            unread = part.range(0, partLength);
            buffer.setSize(0);
            buffer.trimTo(0);
        }
        next = 0;
    }

    /** Points {@code record} at the next payload of the pass, if there is one. It is valid until the next call. */
    public boolean next(RecordView record) {
        if (buffer.size() + buffer.room() > 2 * capacity && buffer.size() - next <= capacity && unread != null) {
            compact();
        }
        while (!holdsPayload()) {
            if (part == null || unread == null || unread.isEmpty()) {
                return false;
            }
            if (next > 0) {
                compact();
            }
            part.read(unread, buffer, capacity);
        }
        int from = next + Integer.BYTES;
        next = from + Bytes.getInt(buffer.array(), next);
        record.moveTo(buffer.array(), from, from, next);
        return true;
    }

    /** Makes this pass the last, and frees the disk that it has read so far. */
    public void freeRead() {
        if (unread != null) {
            unread.freeRead();
        }
    }

    private boolean holdsPayload() {
        int room = buffer.size() - next - Integer.BYTES;
        return room >= 0 && room >= Bytes.getInt(buffer.array(), next);
    }

    /** Drops the bytes before {@link #next}, and the room that a large payload took. */
    private void compact() {
        System.arraycopy(buffer.array(), next, buffer.array(), 0, buffer.size() - next);
        buffer.setSize(buffer.size() - next);
        buffer.trimTo(Math.max(buffer.size(), 2 * capacity));
        next = 0;
    }

    /** Empties it for use again. This waits for the disk if it {@link #hasSpilled}. */
    public void clear() {
        size = 0;
        bytes = 0;
        next = 0;
        buffer.setSize(0);
        if (part != null) {
            if (unread != null) {
                unread.freeAll();
            }
            part.close();
            part = null;
            buffer.trimTo(0);
            unread = null;
        }
    }

    @Override
    public void close() {
        clear();
    }
}
