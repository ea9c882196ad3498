package io.github.ovcsort.files.internal.resume;

import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.checkpoint.Position;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Connects a job that reads its source in order to the checkpoints of its sort. The job says how far it has got, and saves
 * what it needs to go on from there. For a job that asks for no checkpoints, every method does nothing.
 */
public final class Resumption implements AutoCloseable {
    private final @Nullable Checkpoints checkpoints;

    private Resumption(@Nullable Checkpoints checkpoints) {
        this.checkpoints = checkpoints;
    }

    public static Resumption none() {
        return new Resumption(null);
    }

    /** Locks the directory and checks the checkpoint in it, which fails if that is of other {@code work}. */
    public static Resumption open(
            Path directory, SortConfig config, Work work, Consumer<String> notices, Runnable checkCancelled) {
        return new Resumption(Checkpoints.open(directory, config, work.digests(), notices, checkCancelled));
    }

    /** What the sort is to be made with. */
    public @Nullable Checkpoints forSort() {
        return checkpoints;
    }

    /** What the job saved in the checkpoint that was found, or null if it starts afresh. */
    public SavedState.@Nullable Reader saved() {
        Position position = checkpoints == null ? null : checkpoints.resumed();
        return position == null ? null : new SavedState.Reader(position.state());
    }

    /** Whether it is time for a checkpoint, with {@code done} of the source's {@code total} read. */
    public boolean isDue(long done, long total) {
        return checkpoints != null && checkpoints.isDue(done, total);
    }

    /** Makes a checkpoint of all that the sorter has been given. {@code save} runs once the sorter has read that. */
    public void checkpoint(BlockingSorter<?> sorter, long done, long total, Consumer<SavedState.Writer> save) {
        if (checkpoints != null) {
            sorter.checkpoint(() -> {
                SavedState.Writer state = new SavedState.Writer();
                save.accept(state);
                return new Position(done, total, state.toBytes());
            });
        }
    }

    /** Deletes the checkpoint. To be called once the output is published. */
    public void remove() {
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
