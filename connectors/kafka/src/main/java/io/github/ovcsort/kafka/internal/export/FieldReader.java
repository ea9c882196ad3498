package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Lets many tasks read the fields of an export's values, with the errors and notices that one thread would give.
 *
 * <p>No key depends on the records before it, but errors and notices do. So each chunk is read with a copy of the
 * {@link FieldKeys}, whose findings are merged into the original's in the order of the chunks.
 */
final class FieldReader {
    private final ExportSpec spec;
    private final Queue<String> notices = new ConcurrentLinkedQueue<>();
    private final Queue<ChunkFields> unsettled = new ConcurrentLinkedQueue<>();
    private final FieldKeys original;

    FieldReader(ExportSpec spec) {
        this.spec = spec;
        this.original = new FieldKeys(spec, notices::add, new Findings());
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
        private final Findings.OfChunk summary = new Findings.OfChunk();
        private @Nullable FieldKeys copy;
        private @Nullable RuntimeException failure;
        private volatile boolean ready;

        byte[] keyOf(PackedRecord record) {
            if (copy == null) {
                copy = new FieldKeys(spec, notice -> {}, summary.blankFor(original.findings));
            }
            return copy.keyOf(record);
        }

        /** Ends the chunk, with the error that has cut it short. It throws the export's first error, if that is known. */
        void end(@Nullable RuntimeException error) {
            failure = error;
            ready = true;
            settleInOrder();
        }

        private void settle() {
            try {
                summary.merge(place -> place);
            } catch (FileException e) {
                throw new TopicException(Wording.of(e));
            }
            if (failure != null) {
                throw failure;
            }
        }
    }
}
