package io.github.ovcsort.internal.spill;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Counts open files and bytes, and can keep a copy of all that is written. Any number of sorts may share one. */
public final class CountingStorage implements Storage {
    private final Storage storage;
    private final Map<Path, Long> bytesWritten = new HashMap<>();
    private ByteArrayOutputStream recording;
    private int filesCreated;
    private int openFiles;
    private long bytesRead;
    private long fileBytes;
    private long peakFileBytes;

    public CountingStorage(Storage storage) {
        this.storage = storage;
    }

    public static CountingStorage onDisk() {
        return new CountingStorage(Storage.DISK);
    }

    public static CountingStorage inMemory() {
        return new CountingStorage(new MemoryStorage());
    }

    /** Starts to keep every byte written, for {@link #recorded()}. */
    public synchronized CountingStorage recording() {
        recording = new ByteArrayOutputStream();
        return this;
    }

    /** Every byte written since {@link #recording()}, in the order of the calls. */
    public synchronized byte[] recorded() {
        return recording.toByteArray();
    }

    public synchronized int filesCreated() {
        return filesCreated;
    }

    public synchronized int openFiles() {
        return openFiles;
    }

    public synchronized long bytesWritten() {
        return bytesWritten.values().stream().mapToLong(Long::longValue).sum();
    }

    public synchronized long bytesWrittenIn(Path directory) {
        return bytesWritten.getOrDefault(directory, 0L);
    }

    public synchronized long bytesRead() {
        return bytesRead;
    }

    /** The most that the lengths of the open files have added up to. */
    public synchronized long peakFileBytes() {
        return peakFileBytes;
    }

    @Override
    public SpillFile create(Path directory) throws IOException {
        SpillFile file = new CountedFile(storage.create(directory), directory);
        synchronized (this) {
            filesCreated++;
            openFiles++;
        }
        return file;
    }

    private final class CountedFile extends ForwardingFile {
        private final Path directory;
        private long size;
        private boolean closed;

        CountedFile(SpillFile file, Path directory) {
            super(file);
            this.directory = directory;
        }

        @Override
        public int read(long position, byte[] target, int from, int length) throws IOException {
            int count = super.read(position, target, from, length);
            synchronized (CountingStorage.this) {
                bytesRead += count;
            }
            return count;
        }

        @Override
        public void write(long position, byte[] source, int from, int length) throws IOException {
            super.write(position, source, from, length);
            synchronized (CountingStorage.this) {
                bytesWritten.merge(directory, (long) length, Long::sum);
                long growth = Math.max(0, position + length - size);
                size += growth;
                fileBytes += growth;
                peakFileBytes = Math.max(peakFileBytes, fileBytes);
                if (recording != null) {
                    recording.write(source, from, length);
                }
            }
        }

        @Override
        public void close() throws IOException {
            super.close();
            synchronized (CountingStorage.this) {
                if (!closed) {
                    closed = true;
                    openFiles--;
                    fileBytes -= size;
                }
            }
        }
    }
}
