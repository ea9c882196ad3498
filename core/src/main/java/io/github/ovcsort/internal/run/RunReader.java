package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.tree.Codes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads some blocks of a run with their whole keys, and leaves them as they are. One thread at a time uses it. */
public final class RunReader {
    private final Cursor cursor;
    private final boolean isOnDisk;
    private final RecordCopy key = new RecordCopy();

    RunReader(List<Block> blocks, int largestRecord, @Nullable DiskAccess disk) {
        this.cursor = new Cursor(blocks, largestRecord, false, disk);
        this.isOnDisk = disk != null;
    }

    public static RunReader ofPages(Run run) {
        return new RunReader(run.blocks(), run.largestRecord(), null);
    }

    /** Whether {@link #next} may have to wait for the disk. */
    public boolean needsDisk() {
        return isOnDisk && !cursor.holdsNext();
    }

    /** Moves to the next record, if there is one. */
    public boolean next() {
        long code = cursor.advance();
        if (code != Codes.EMPTY) {
            key.followKey(cursor, code == Cursor.WHOLE_KEY ? 0 : Codes.offsetOf(code));
        }
        return code != Codes.EMPTY;
    }

    /** The record's whole key, without its payload. */
    public RecordView key() {
        return key;
    }

    /** A view that has the record's payload, or its whole key if it has none. */
    public RecordView record() {
        return cursor.hasPayload() ? cursor : key;
    }
}
