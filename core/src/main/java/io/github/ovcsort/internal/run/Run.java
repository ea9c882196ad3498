package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.memory.Layout;
import io.github.ovcsort.internal.spill.StoredRun;

/**
 * Sorted records on disk.
 *
 * @param largestRecord the most bytes that one of them takes there
 * @param level the number of merges that the records have been through
 */
public record Run(StoredRun stored, int largestRecord, int level) implements MergePolicy.Input {
    @Override
    public long readerBytes() {
        return Layout.readerBytes(largestRecord);
    }
}
