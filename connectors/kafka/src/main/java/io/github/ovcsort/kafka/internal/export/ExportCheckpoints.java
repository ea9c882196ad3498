package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.checkpoint.Position;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import io.github.ovcsort.kafka.internal.publish.Target;
import io.github.ovcsort.kafka.internal.schema.Schemas;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of an export, which are those of the sort that takes the topic's records. A position lies between two
 * polls. It has the snapshot's offsets, and all that has been learnt from the values so far. For an export that does not
 * ask for checkpoints, every method does nothing.
 */
final class ExportCheckpoints implements AutoCloseable {
    private final SnapshotReader reader;
    private final FieldReader fields;
    private final DeadLetters deadLetters;
    private final @Nullable Schemas schemas;
    private @Nullable Checkpoints checkpoints;

    /** The offsets that had been passed at the last checkpoint; -1 before the first. */
    private long savedOffsets = -1;

    ExportCheckpoints(SnapshotReader reader, FieldReader fields, DeadLetters deadLetters, @Nullable Schemas schemas) {
        this.reader = reader;
        this.fields = fields;
        this.deadLetters = deadLetters;
        this.schemas = schemas;
    }

    /** Locks the directory, and restores what a checkpoint there has. The reader must not be open yet. */
    void open(ExportSpec spec, SortConfig settings, Target target) {
        if (spec.resumeIn == null) {
            return;
        }
        target.requireResumable();
        checkpoints = Checkpoints.open(
                spec.resumeIn, settings, ExportFingerprint.of(spec), spec.notices, reader::checkCancelled);
        Position position = checkpoints.resumed();
        if (position != null) {
            savedOffsets = position.done();
            restore(new SavedState.Reader(position.state()));
        }
    }

    /** What the sort is to be made with. */
    @Nullable
    Checkpoints forSort() {
        return checkpoints;
    }

    boolean resumed() {
        return checkpoints != null && checkpoints.resumed() != null;
    }

    boolean isDue() {
        return checkpoints != null
                && reader.isBetweenPolls()
                && checkpoints.isDue(reader.offsetsPassed(), reader.totalOffsets());
    }

    /** Makes one, unless the last is at the same place. The sorter must have all that the reader has handed out. */
    void make(BlockingSorter<?> sorter) {
        if (checkpoints != null && reader.offsetsPassed() != savedOffsets) {
            savedOffsets = reader.offsetsPassed();
            sorter.checkpoint(() -> new Position(savedOffsets, reader.totalOffsets(), save()));
        }
    }

    private byte[] save() {
        SavedState.Writer state = new SavedState.Writer();
        reader.save(state);
        fields.save(state);
        deadLetters.save(state);
        if (schemas != null) {
            schemas.save(state);
        }
        return state.toBytes();
    }

    private void restore(SavedState.Reader saved) {
        reader.restore(saved);
        fields.restore(saved);
        deadLetters.restore(saved);
        if (schemas != null) {
            schemas.restore(saved);
        }
    }

    /** To be called once the export is published. */
    void remove() {
        if (checkpoints != null) {
            checkpoints.remove();
        }
    }

    @Override
    public void close() {
        if (checkpoints != null) {
            checkpoints.close();
        }
    }
}
