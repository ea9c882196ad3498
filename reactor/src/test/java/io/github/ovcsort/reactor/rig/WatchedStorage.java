package io.github.ovcsort.reactor.rig;

import io.github.ovcsort.internal.spill.SpillFile;
import io.github.ovcsort.internal.spill.Storage;
import java.io.IOException;
import java.nio.file.Path;

/** Runs a test's code before each read and each write, on the thread that makes it. */
public record WatchedStorage(Storage storage, Runnable onRead, Runnable onWrite) implements Storage {
    @Override
    public SpillFile create(Path directory) throws IOException {
        SpillFile file = storage.create(directory);
        return new SpillFile() {
            @Override
            public int read(long position, byte[] target, int from, int length) throws IOException {
                onRead.run();
                return file.read(position, target, from, length);
            }

            @Override
            public void write(long position, byte[] source, int from, int length) throws IOException {
                onWrite.run();
                file.write(position, source, from, length);
            }

            @Override
            public void close() throws IOException {
                file.close();
            }
        };
    }
}
