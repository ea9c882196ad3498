package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * Decides what becomes of a record that cannot be decoded. A dead letter is marked and crosses the sort like any record,
 * which gives the dead letters an order that does not depend on the polls. Any thread may use it.
 */
final class DeadLetters {
    private record Reason(int partition, long offset, String text) {}

    private static final Comparator<Reason> BY_PLACE =
            Comparator.comparingInt(Reason::partition).thenComparingLong(Reason::offset);

    private final ExportSpec spec;
    private @Nullable Reason first;

    DeadLetters(ExportSpec spec) {
        this.spec = spec;
    }

    /** Marks the record, or throws if the export takes no dead letters. */
    void reject(PackedRecord record, UndecodableException failure) {
        String text = spec.selection.place(record.partition(), record.offset()) + ": " + failure.getMessage();
        if (spec.deadLetters == null) {
            throw new TopicException(
                    text + " To set such records aside, pass " + ExportOption.DEAD_LETTERS.with("FILE") + ".",
                    failure.getCause());
        }
        record.markDead();
        note(new Reason(record.partition(), record.offset(), text));
    }

    private synchronized void note(Reason reason) {
        if (first == null || BY_PLACE.compare(reason, first) < 0) {
            first = reason;
        }
    }

    synchronized void save(SavedState.Writer state) {
        state.put(first != null);
        if (first != null) {
            state.put(first.partition).put(first.offset).put(first.text);
        }
    }

    synchronized void restore(SavedState.Reader saved) {
        first = saved.takeBoolean() ? new Reason(saved.takeInt(), saved.takeLong(), saved.takeText()) : null;
    }

    synchronized void report(long count) {
        if (count > 0) {
            spec.notices.accept(Sizes.count(count, "record", "records") + " could not be decoded, and went to "
                    + Texts.escape(String.valueOf(spec.deadLetters)) + "." + (first == null ? "" : " " + first.text));
        }
    }
}
