package io.github.ovcsort.files.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Unzips every member of a stream, and refuses anything but zeros after the last. The JDK takes whatever it cannot read
 * as a member's header for the end, be it appended text, a member cut short or a failed read.
 */
final class Gunzip extends GZIPInputStream {
    private static final int TRAILER = 8;

    private final Stored stored;
    private long filled;

    Gunzip(InputStream stored) throws IOException {
        this(new Stored(stored));
    }

    private Gunzip(Stored stored) throws IOException {
        super(stored, 64 * 1024);
        this.stored = stored;
    }

    @Override
    protected void fill() throws IOException {
        super.fill();
        filled = stored.position;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        int count = super.read(bytes, from, length);
        if (count < 0) {
            stored.transferTo(OutputStream.nullOutputStream());
            if (stored.endOfData > filled - inf.getRemaining() + TRAILER) {
                throw new IOException(
                        "its gzip data is followed by something else, or cut short. Check it with gzip -t");
            }
        }
        return count;
    }

    /** Knows where the last byte that is not zero lies, and repeats its end or its failure to every later read. */
    private static final class Stored extends InputStream {
        private final InputStream source;
        private @Nullable IOException failure;
        private boolean ended;
        long position;
        long endOfData;

        Stored(InputStream source) {
            this.source = source;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int from, int length) throws IOException {
            if (failure != null) {
                throw failure;
            }
            int count;
            try {
                count = ended ? -1 : source.read(bytes, from, length);
            } catch (IOException e) {
                failure = e;
                throw e;
            }
            ended = count < 0;
            int data = count;
            while (data > 0 && bytes[from + data - 1] == 0) {
                data--;
            }
            endOfData = data > 0 ? position + data : endOfData;
            position += Math.max(count, 0);
            return count;
        }

        /** Told that a pipe has nothing ready, the JDK would stop after the first of many members. */
        @Override
        public int available() {
            return 1;
        }

        @Override
        public void close() throws IOException {
            source.close();
        }
    }
}
