package io.github.ovcsort.files.internal.input;

import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.RecordView;
import org.jspecify.annotations.Nullable;

/** What a job's records hold, and how rows are made of them again. All tasks share it. */
public interface RecordForm {
    KeyPlan plan();

    /** Whether inputs may have their columns in any order, without the request saying so. */
    default boolean alignsColumns() {
        return false;
    }

    /** For one parser; or null for the {@linkplain RowParser usual} payload. What it remembers goes in the reader's findings. */
    @Nullable
    Payload newPayload(RowReader reader, RowKeys keys);

    /** For one result; or null for the usual payload. */
    default @Nullable Printer newPrinter() {
        return null;
    }

    /** About how many bytes longer a printed row can be than its record. */
    default int addedBytes() {
        return 1;
    }

    /** Writes the rest of the record for the row on which its reader stands. */
    interface Payload {

        void write(ByteSink sink, int keyStart, boolean hasNull);
    }

    /** Writes a record as a row, with its line end. */
    interface Printer {
        void print(RecordView record, ByteSink sink);
    }
}
