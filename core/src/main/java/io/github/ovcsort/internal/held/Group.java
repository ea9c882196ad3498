package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.task.GuardedRunner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The elements that share a key on one side of a join. They are added, then read in whole passes, then cleared for the
 * next key. No method blocks or touches the disk, and one thread at a time calls them.
 *
 * <pre>
 * a few elements      kept as they are
 * more                weighed, and still kept as they are; from 32 KiB on they count against the pool
 * over the budget     encoded into a file, which a task reads and writes while the owner waits
 * </pre>
 *
 * @param <T> the type of the elements
 */
public final class Group<T> {
    /** A group of up to this many elements never meets a codec. Its input has queued more than these anyway. */
    public static final int FEW = 16;

    /** The group's owner. */
    public interface Listener {
        /** A task has ended. This is called on its thread. */
        void onTaskEnd();

        /** A task has failed, and the group can only be closed. {@link #onTaskEnd} follows. */
        void onFailure(Throwable error);

        /** {@link #settle} should be called soon, from elsewhere: this call comes under the pool's lock. */
        void onPoolChange();
    }

    private final SortConfig settings;
    private final GuardedRunner runner;
    private final Listener listener;
    private final Records<T> records;
    private final HeldMemory memory;

    /** While this is true, a task owns the fields below. */
    private volatile boolean busy;

    private volatile boolean closed;
    private List<T> held = new ArrayList<>();
    private @Nullable GroupFile<T> file;
    private boolean fileIsStale;
    private long size;
    private int weighed;
    private long weight;

    private volatile Spilled spilled = new Spilled(0, 0, 0);
    private Spilled spilledEarlier = spilled;

    private record Spilled(long groups, long bytes, long peakBytes) {}

    public Group(SortConfig settings, GuardedRunner runner, Listener listener) {
        this.settings = settings;
        this.runner = runner;
        this.listener = listener;
        this.records = new Records<>(settings, "An element of a join's group");
        this.memory = new HeldMemory(settings, listener::onPoolChange);
    }

    /**
     * Does what the last call or the pool has made necessary. The other methods, apart from {@link #close} and
     * {@link #footprint}, may be called once after each time that it returns true. After false, the listener will be called.
     */
    public boolean settle() {
        if (busy) {
            return false;
        }
        if (fileIsStale) {
            return start(this::dropFile);
        }
        if (file == null && weight <= MemoryPlan.SMALL_BYTES) {
            return true;
        }
        HeldMemory.Verdict verdict = memory.settle(GroupFile.BUFFER_BYTES + weight);
        if (verdict == HeldMemory.Verdict.AWAITS_POOL) {
            return false;
        }
        if (file == null) {
            return verdict == HeldMemory.Verdict.FITS || start(this::spill);
        }
        return !file.isBufferFull() || start(file::flush);
    }

    public long size() {
        return size;
    }

    /** Adds an element, before the first pass. */
    public void add(T element) {
        size++;
        if (file != null) {
            memory.noteRecord(file.append(element));
            return;
        }
        held.add(element);
        while (size > FEW && weighed < size) {
            weight += memory.weigh(records.sizeOf(held.get(weighed++)));
        }
    }

    /** The next element of a pass, or null if it has to be fetched first. A pass runs from 0 to the last index. */
    public @Nullable T get(long index) {
        if (file == null) {
            return held.get((int) index);
        }
        T element = file.read(index);
        if (element == null) {
            start(file::fetch);
        }
        return element;
    }

    public void clear() {
        size = 0;
        weighed = 0;
        weight = 0;
        if (file != null) {
            fileIsStale = true;
        } else if (held.size() > FEW) {
            held = new ArrayList<>();
            records.trim();
            memory.release();
        } else {
            held.clear();
        }
    }

    /** Frees everything. If that takes a task, it returns false, and is to be called again when the task has ended. */
    public boolean close() {
        closed = true;
        if (busy) {
            return false;
        }
        held = List.of();
        if (file != null) {
            return start(this::dropFile);
        }
        memory.release();
        return true;
    }

    /** The figures of all the groups so far. */
    public Footprint footprint() {
        Spilled now = spilled;
        return new Footprint(now.groups(), 0, now.bytes(), now.peakBytes(), memory.peak());
    }

    /** Always returns false: the caller has to wait. */
    private boolean start(Runnable work) {
        busy = true;
        runner.execute(() -> run(work));
        return false;
    }

    private void run(Runnable work) {
        try {
            work.run();
        } catch (Throwable error) {
            listener.onFailure(error);
        }
        if (file != null) {
            spilled = new Spilled(
                    spilledEarlier.groups() + 1,
                    spilledEarlier.bytes() + file.bytesWritten(),
                    Math.max(spilledEarlier.peakBytes(), file.peakBytes()));
        }
        busy = false;
        listener.onTaskEnd();
    }

    private void spill() {
        GroupFile<T> created = new GroupFile<>(settings.spill(), records);
        file = created;
        for (int i = 0; i < held.size() && !closed; i++) {
            created.append(held.get(i));
            if (created.isBufferFull()) {
                created.flush();
            }
        }
        held = new ArrayList<>();
        weight = 0;
        // What is left fits the minimum, which the pool never asks back.
        memory.shrinkTo(GroupFile.BUFFER_BYTES);
    }

    private void dropFile() {
        GroupFile<T> dropped = Objects.requireNonNull(file);
        file = null;
        fileIsStale = false;
        spilledEarlier = spilled;
        dropped.close();
        records.trim();
        memory.release();
    }
}
