package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Lets many tasks read the fields of an export's values, with the errors and notices that one thread would give.
 *
 * <p>No key depends on the records before it, but errors and notices do. So each chunk is read with a copy of the
 * {@link FieldKeys}, and the chunks are settled in order. As a rule the copy has met nothing new, and its counts are
 * added. Otherwise the original reads the chunk's records again.
 */
final class FieldReader {
    private final ExportSpec spec;
    private final Queue<String> notices = new ConcurrentLinkedQueue<>();
    private final Queue<ChunkFields> unsettled = new ConcurrentLinkedQueue<>();
    private final FieldKeys original;
    private volatile List<Object> known;

    FieldReader(ExportSpec spec) {
        this.spec = spec;
        this.original = new FieldKeys(spec, notices::add, new Findings());
        this.known = original.findings.snapshot();
    }

    /** To be called for each chunk, in their order. */
    ChunkFields nextChunk() {
        ChunkFields chunk = new ChunkFields();
        unsettled.add(chunk);
        return chunk;
    }

    /** Gives the listener the notices so far, on this thread. */
    void passOnNotices() {
        for (String notice; (notice = notices.poll()) != null; ) {
            spec.notices.accept(notice);
        }
    }

    /** To be called while every chunk so far has been read. */
    synchronized void save(SavedState.Writer state) {
        assert unsettled.isEmpty();
        original.findings.save(state);
    }

    synchronized void restore(SavedState.Reader saved) {
        original.findings.restore(saved);
        known = original.findings.snapshot();
    }

    /** To be called once every chunk has been read. It fails if no value had some field. */
    void finish() {
        assert unsettled.isEmpty();
        original.finish();
    }

    /** A chunk that fails is never marked as settled, which keeps all later ones from failing. */
    private synchronized void settleInOrder() {
        for (ChunkFields chunk; (chunk = unsettled.peek()) != null && chunk.ready; unsettled.remove()) {
            chunk.ready = false;
            chunk.settle();
        }
    }

    /** The fields of one chunk. */
    final class ChunkFields {
        private final RecordBuffer records = new RecordBuffer(0, RecordBuffer::writePacked);
        private @Nullable FieldKeys copy;
        private @Nullable RuntimeException failure;
        private volatile boolean ready;

        byte[] keyOf(PackedRecord record) {
            if (copy == null) {
                copy = new FieldKeys(spec, notice -> {}, Findings.ofChunk(known));
            }
            records.add(record);
            return copy.keyOf(record);
        }

        /** Ends the chunk, with the error that has cut it short. It throws the export's first error, if that is known. */
        void end(@Nullable RuntimeException error) {
            failure = error;
            ready = true;
            settleInOrder();
        }

        private void settle() {
            if (failure == null && copy != null && original.findings.agreesWith(copy.findings)) {
                original.findings.merge(copy.findings, place -> place);
                return;
            }
            PackedRecord record = new PackedRecord();
            for (long left = records.count; left > 0; left--) {
                records.read(record);
                original.keyOf(record);
            }
            known = original.findings.snapshot();
            if (failure != null) {
                throw failure;
            }
        }
    }
}
