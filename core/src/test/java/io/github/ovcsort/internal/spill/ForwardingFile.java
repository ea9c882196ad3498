package io.github.ovcsort.internal.spill;

import java.io.IOException;

/** A file that passes every call on, for a test storage to override. */
class ForwardingFile implements SpillFile {
    private final SpillFile file;

    ForwardingFile(SpillFile file) {
        this.file = file;
    }

    @Override
    public int read(long position, byte[] target, int from, int length) throws IOException {
        return file.read(position, target, from, length);
    }

    @Override
    public void write(long position, byte[] source, int from, int length) throws IOException {
        file.write(position, source, from, length);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
