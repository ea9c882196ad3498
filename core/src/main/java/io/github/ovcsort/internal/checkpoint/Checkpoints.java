package io.github.ovcsort.internal.checkpoint;

import io.github.ovcsort.error.SortException;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.internal.checkpoint.CheckpointFile.Contents;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.run.Run;
import io.github.ovcsort.internal.spill.ResumeDirectory;
import io.github.ovcsort.internal.spill.SpillStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The checkpoints of one sort, as its front end sees them. A checkpoint is the finished runs, and the position in the
 * source up to which they hold every record. A front end
 *
 * <ol>
 *   <li>opens them, gives them to its sorter, and reads on from the {@link #resumed} position;
 *   <li>calls {@link BlockingSorter#checkpoint} whenever one {@link #isDue}, and at the end of its source;
 *   <li>calls {@link #remove} once its output is published, and {@link #close} in any case.
 * </ol>
 */
public final class Checkpoints implements AutoCloseable {
    /** One checkpoint is synced while the next part is read, so a kill loses at most two of these parts of the source. */
    private static final int PARTS = 12;

    private static final long LONGEST_GAP_NANOS = Duration.ofMinutes(5).toNanos();

    private final ResumeDirectory directory;
    private final Map<String, String> work;
    private final Consumer<String> notices;
    private final String release;
    private @Nullable SpillStore store;
    private @Nullable Contents found;
    private @Nullable Position resumed;
    private volatile long lastDone;
    private volatile long lastNanos = System.nanoTime();

    /** Frees the space that only older checkpoints need. Null unless a checkpoint has been written and does not count yet. */
    private @Nullable Runnable afterCommit;

    private Checkpoints(ResumeDirectory directory, Map<String, String> work, Consumer<String> notices)
            throws IOException {
        this.directory = directory;
        this.work = work;
        this.notices = notices;
        this.release = CheckpointFile.thisRelease();
    }

    /**
     * Locks a directory, and takes up the checkpoint in it, if that can be used. This reads all its runs.
     *
     * @param work all that the result depends on, each under a {@linkplain Wording#option marked name} or words that the user knows. The values are not shown.
     * @param onRead is run between reads, and may throw to give up
     * @throws SortException if the checkpoint is of other work, which it names. That checkpoint is left as it is.
     */
    public static Checkpoints open(
            Path path, SortConfig settings, Map<String, String> work, Consumer<String> notices, Runnable onRead) {
        if (settings.spill().encrypted()) {
            throw new OptionException(Wording.option("resumeIn()") + " cannot be combined with "
                    + Wording.option("encrypted()") + ", whose key is never stored."
                    + " Leave one of them out, or resume in a directory on an encrypted disk.");
        }
        Map<String, String> all = new LinkedHashMap<>(work);
        all.put(Wording.option("compressed()"), String.valueOf(settings.spill().compressed()));
        ResumeDirectory directory = ResumeDirectory.lock(path);
        boolean opened = false;
        try {
            Checkpoints checkpoints = new Checkpoints(directory, all, notices);
            checkpoints.load(settings, onRead);
            opened = true;
            return checkpoints;
        } catch (IOException e) {
            throw directory.failure(e);
        } finally {
            if (!opened) {
                directory.close();
            }
        }
    }

    private void load(SortConfig settings, Runnable onRead) throws IOException {
        Path file = directory.checkpoint();
        String flaw = file == null ? null : read(file, settings, onRead);
        if (flaw != null) {
            directory.setAside();
            notices.accept("The checkpoint in " + directory + " " + flaw
                    + ". It is set aside there until the work is done, which starts afresh.");
        }
        if (found == null) {
            store = directory.openStore(settings.spill());
            return;
        }
        int largest = largestRecord();
        if (largest > settings.recordLimit().bytes()) {
            throw new SortException("The checkpoint in " + directory + " holds a record of " + Sizes.format(largest)
                    + ", which is too large for this budget. Resume with the " + Wording.option("memory()")
                    + " that it was made with.");
        }
        resumed = found.position();
        lastDone = resumed.done();
        long percent = lastDone >= resumed.total() ? 100 : (long) (100.0 * lastDone / resumed.total());
        notices.accept("Resuming from the checkpoint in " + directory + ", with " + percent + "% of the input read.");
    }

    /** Returns why the checkpoint cannot be used, or null if it can. */
    private @Nullable String read(Path path, SortConfig settings, Runnable onRead) throws IOException {
        try (CheckpointFile file = CheckpointFile.open(path)) {
            if (file == null) {
                return "is damaged: it does not match its checksum";
            }
            String writer = file.readRelease();
            if (!writer.equals(release)) {
                return "is from another release, " + Texts.escape(writer) + ", and this is " + release;
            }
            requireSameWork(file.readWork());
            store = directory.openStore(settings.spill());
            found = file.readContents(store, onRead);
            return null;
        } catch (SpillException damage) {
            if (Thread.currentThread().isInterrupted()) {
                throw damage;
            }
            return "is damaged: its runs do not read back as they were written";
        }
    }

    private void requireSameWork(Map<String, String> saved) {
        List<String> others = Stream.concat(work.keySet().stream(), saved.keySet().stream())
                .distinct()
                .filter(name -> !Objects.equals(work.get(name), saved.get(name)))
                .toList();
        if (!others.isEmpty()) {
            List<String> named = others.subList(0, Math.min(others.size(), 5));
            throw refusal(String.join(", ", named) + (named.size() < others.size() ? " and more" : ""));
        }
    }

    private SortException refusal(String differences) {
        return new SortException("The checkpoint in " + directory + " is of other work. What differs: " + differences
                + ". Repeat the first call as it was, or delete ovc-sort.checkpoint there to start afresh.");
    }

    /** Where the source must go on, or null if it starts from its beginning. */
    public @Nullable Position resumed() {
        return resumed;
    }

    /** Whether it is time for a checkpoint, with so much of the source read. None is due just before the end. */
    public boolean isDue(long done, long total) {
        long part = total / PARTS + 1;
        return done > lastDone
                && ((done - lastDone >= part && total - done >= part / 2)
                        || System.nanoTime() - lastNanos >= LONGEST_GAP_NANOS);
    }

    public SpillStore store() {
        return Objects.requireNonNull(store);
    }

    /** The largest record in what was found; -1 if nothing was, or it has been taken. */
    public int largestRecord() {
        return found == null
                ? -1
                : found.runs().stream().mapToInt(Run::largestRecord).max().orElse(0);
    }

    /** Hands what was found to the sort. */
    public Contents takeFound() {
        Contents taken = Objects.requireNonNull(found);
        found = null;
        return taken;
    }

    /** Writes a checkpoint, which counts after {@link #commit}. The one before must have been committed. */
    public synchronized void write(Contents contents) {
        assert afterCommit == null;
        try {
            CheckpointFile.write(directory.writeNext(), release, work, contents);
        } catch (IOException e) {
            throw directory.failure(e);
        }
        afterCommit = store().beginCheckpoint();
        lastDone = contents.position().done();
        lastNanos = System.nanoTime();
    }

    /** Waits for the disk, and makes the checkpoint that was written count, unless that has been done. */
    public synchronized void commit() {
        Runnable freeSpace = afterCommit;
        // A sync that has failed is not tried again: a second one can succeed although the bytes are lost.
        afterCommit = null;
        if (freeSpace != null) {
            try {
                directory.commit();
            } catch (IOException e) {
                throw directory.failure(e);
            }
            freeSpace.run();
        }
    }

    /** Deletes the files, once the sort has ended and its output is safe. A failure is only a notice. */
    public synchronized void remove() {
        afterCommit = null;
        try {
            directory.clear();
        } catch (IOException e) {
            notices.accept("The work is done, but its checkpoint in " + directory + " could not be deleted: "
                    + Texts.escape(e.toString()) + ". Delete the ovc-sort files there before the next run.");
        }
    }

    /** Unlocks the directory, once the sort has ended. A checkpoint that has been written is made to count first. */
    @Override
    public void close() {
        try (directory) {
            commit();
        }
    }
}
