package io.github.ovcsort.internal.store;

import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.element.ElementFormat;
import io.github.ovcsort.internal.element.SortSpec;
import io.github.ovcsort.internal.held.Holder;
import io.github.ovcsort.internal.key.KeyPrefix;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.pages.Pages;
import io.github.ovcsort.internal.run.KeptRun;
import org.jspecify.annotations.Nullable;

/**
 * The result of a sort, as one {@link KeptRun}. One thread at a time adds to it, until it is finished. After that any number
 * may read it.
 */
public final class StoredElements<T> {
    /** Fences may take this part of the budget. */
    private static final int FENCE_PARTS = 32;

    final KeptRun run;
    final ElementFormat<T> format;

    private final SortSpec<T> spec;

    public StoredElements(StoreFormat<T> sorted) {
        this.spec = sorted.spec;
        this.format = sorted.elements;
        long memory = config().usableMemory();
        int ioSize = (int) Math.max(MemoryPlan.MIN_IO_SIZE, Math.min(128 * Sizes.KIB, memory / 256));
        this.run = new KeptRun(config().spill(), format, ioSize, memory / FENCE_PARTS);
    }

    public SortConfig config() {
        return spec.settings();
    }

    /** Adds the next records, unless it returns false. The holder will then be woken. */
    public boolean add(Pages pages, Holder holder) {
        if (run.needsDisk(pages.run())) {
            if (config().maxSpill() == 0) {
                throw new SpillException("A store of more than " + Sizes.format(MemoryPlan.SMALL_BYTES)
                        + " is kept on disk, which a maxSpill of 0 forbids. Raise maxSpill.");
            }
            if (!holder.mayUseDisk()) {
                return false;
            }
        }
        run.add(pages.run());
        return true;
    }

    /** Makes it readable, unless it returns false. The holder will then be woken. */
    public boolean finish(Holder holder) {
        if (isOnDisk() && !holder.mayUseDisk()) {
            return false;
        }
        run.finish();
        return true;
    }

    public long size() {
        return run.records();
    }

    public boolean isOnDisk() {
        return run.isOnDisk();
    }

    /** The heap of its fences, its handles and its writer, if it is on disk. */
    public long heapBytes() {
        return run.heapBytes() + format.codec().referenceBytes();
    }

    /** The heap of a {@link StoreCursor}, with the element that it decodes. */
    public long cursorBytes() {
        return run.readerBytes() + format.heapBytes(run.largestRecord(), 1);
    }

    public long bytesWritten() {
        return run.files().bytesWritten();
    }

    /** Deletes its files when it is run, which waits for the disk. It does not keep this object alive. */
    public Runnable deletion() {
        return run.files()::close;
    }

    /** Values for the first columns of the key. */
    public KeyPrefix<T> prefix(@Nullable Object... values) {
        if (spec.inArrivalOrder()) {
            throw new IllegalStateException("This store is in arrival order, so it cannot be searched by key. Read it"
                    + " with all() or page(), or leave out inArrivalOrder().");
        }
        return new KeyPrefix<T>(spec.key(), format.keys(), values);
    }
}
