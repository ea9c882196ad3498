package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.files.internal.resume.Resumption;
import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import io.github.ovcsort.kafka.internal.publish.Target;
import io.github.ovcsort.kafka.internal.schema.Schemas;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of an export, which are those of the sort that takes the topic's records. A position lies between two
 * polls. It has the snapshot's offsets, and all that has been learnt from the values so far.
 */
final class ExportCheckpoints implements AutoCloseable {
    private final SnapshotReader reader;
    private final FieldReader fields;
    private final DeadLetters deadLetters;
    private final @Nullable Schemas schemas;
    private final DecoderSamples samples;
    private Resumption resumption = Resumption.none();

    /** The offsets that had been passed at the last checkpoint; -1 before the first. */
    private long savedOffsets = -1;

    ExportCheckpoints(
            SnapshotReader reader,
            FieldReader fields,
            DeadLetters deadLetters,
            @Nullable Schemas schemas,
            DecoderSamples samples) {
        this.reader = reader;
        this.fields = fields;
        this.deadLetters = deadLetters;
        this.schemas = schemas;
        this.samples = samples;
    }

    /** Locks the directory, and restores what a checkpoint there has. The reader must not be open yet. */
    void open(ExportSpec spec, SortConfig settings, Target target) {
        if (spec.resumeIn == null) {
            return;
        }
        target.requireResumable();
        resumption =
                Resumption.open(spec.resumeIn, settings, ExportWork.of(spec), spec.notices, reader::checkCancelled);
        SavedState.Reader saved = resumption.saved();
        if (saved != null) {
            restore(saved);
        }
    }

    /** What the sort is to be made with. */
    @Nullable
    Checkpoints forSort() {
        return resumption.forSort();
    }

    boolean isDue() {
        return reader.isBetweenPolls() && resumption.isDue(reader.offsetsPassed(), reader.totalOffsets());
    }

    /** Makes one, unless the last is at the same place. The sorter must have all that the reader has handed out. */
    void make(BlockingSorter<?> sorter) {
        if (reader.offsetsPassed() != savedOffsets) {
            savedOffsets = reader.offsetsPassed();
            resumption.checkpoint(sorter, savedOffsets, reader.totalOffsets(), this::save);
        }
    }

    private void save(SavedState.Writer state) {
        state.put(savedOffsets);
        samples.save(state);
        reader.save(state);
        fields.save(state);
        deadLetters.save(state);
        if (schemas != null) {
            schemas.save(state);
        }
    }

    private void restore(SavedState.Reader saved) {
        savedOffsets = saved.takeLong();
        samples.restore(saved);
        reader.restore(saved);
        fields.restore(saved);
        deadLetters.restore(saved);
        if (schemas != null) {
            schemas.restore(saved);
        }
    }

    /** To be called once the export is published. */
    void remove() {
        resumption.remove();
    }

    @Override
    public void close() {
        resumption.close();
    }
}
