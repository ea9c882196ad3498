package io.github.ovcsort.internal.spill;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Disks that fill up. As on a real one, the write that passes the capacity stores what fits and then fails. */
public final class CappedStorage implements Storage {
    private final Storage storage;
    private final Map<Path, Long> capacities;

    /** A capacity is the longest file that a directory takes. A directory that is not in the map has no limit. */
    public CappedStorage(Storage storage, Map<Path, Long> capacities) {
        this.storage = storage;
        this.capacities = Map.copyOf(capacities);
    }

    @Override
    public SpillFile create(Path directory) throws IOException {
        long capacity = capacities.getOrDefault(directory, Long.MAX_VALUE);
        return new ForwardingFile(storage.create(directory)) {
            @Override
            public void write(long position, byte[] source, int from, int length) throws IOException {
                int fits = (int) Math.max(0, Math.min(length, capacity - position));
                if (fits > 0) {
                    super.write(position, source, from, fits);
                }
                if (fits < length) {
                    throw new IOException("No space left on device");
                }
            }
        };
    }
}
