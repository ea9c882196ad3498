package io.github.ovcsort.internal.join;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.pages.Pages;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.run.RunReader;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Steps through the sorted records of a join, and tells where a key starts. One thread at a time uses it. */
final class JoinRecords {
    private final JoinFormat<?, ?> format;
    private final Supplier<@Nullable Pages> results;

    // The latest key: the bytes of its columns, and the columns that those leave out.
    private final ByteSink key = new ByteSink();
    private @Nullable Object keyTail;

    private @Nullable RunReader reader;
    private boolean loaded;
    private boolean startsKey;

    /** The supplier gives the next result, or null if none is ready. */
    JoinRecords(JoinFormat<?, ?> format, Supplier<@Nullable Pages> results) {
        this.format = format;
        this.results = results;
    }

    /** Moves to the next record unless it has one, and says whether it has. */
    boolean load() {
        while (!loaded) {
            if (reader != null && reader.next()) {
                startsKey = !continuesKey(reader.key(), reader.record());
                loaded = true;
            } else {
                // Polling ends the budget's cover for the last result.
                reader = null;
                Pages next = results.get();
                if (next == null) {
                    return false;
                }
                reader = RunReader.ofPages(next.run());
            }
        }
        return true;
    }

    private boolean continuesKey(RecordView whole, RecordView record) {
        Object tail = (JoinFormat.flagsOf(record) & JoinFormat.HAS_TAIL) == 0 ? null : format.columnsLeftOut(record);
        int end = whole.keyEnd - (tail == null ? format.suffixBytes() : 0);
        if (Arrays.equals(whole.bytes, whole.keyStart, end, key.array(), 0, key.size())
                && (tail == null || format.key.encoder.compareTails(Objects.requireNonNull(keyTail), tail) == 0)) {
            return true;
        }
        key.setSize(0);
        key.write(whole.bytes, whole.keyStart, end - whole.keyStart);
        keyTail = tail;
        return false;
    }

    boolean startsKey() {
        return startsKey;
    }

    /** A view of the record's payload. */
    RecordView record() {
        return Objects.requireNonNull(reader).record();
    }

    void skip() {
        loaded = false;
    }

    void close() {
        reader = null;
        keyTail = null;
        loaded = false;
    }
}
