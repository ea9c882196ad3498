package io.github.ovcsort.internal.spill;

import java.nio.file.Path;
import java.util.List;

/** The four ways to store a block. */
enum Mode {
    PLAIN(false, false),
    COMPRESSED(true, false),
    ENCRYPTED(false, true),
    COMPRESSED_AND_ENCRYPTED(true, true);

    final boolean compressed;
    final boolean encrypted;

    Mode(boolean compressed, boolean encrypted) {
        this.compressed = compressed;
        this.encrypted = encrypted;
    }

    SpillStore store(Storage storage, Path... directories) {
        return store(storage, Long.MAX_VALUE, directories);
    }

    /** A store sized as for the smallest budget, 256 KiB. */
    SpillStore store(Storage storage, long maxBytes, Path... directories) {
        var store = new SpillStore(new SpillSettings(List.of(directories), maxBytes, compressed, encrypted, storage));
        store.useMemory(Runs.IO_SIZE, Runs.MAX_EXTENTS);
        return store;
    }
}
