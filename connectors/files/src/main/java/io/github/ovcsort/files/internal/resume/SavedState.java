package io.github.ovcsort.files.internal.resume;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import java.util.Arrays;

/** A reader's state in a checkpoint: values in a row, without their types. */
public final class SavedState {
    private SavedState() {}

    /** Puts values in a row. */
    public static final class Writer {
        private final ByteSink sink = new ByteSink();

        public Writer put(long number) {
            sink.writeLong(number);
            return this;
        }

        public Writer put(boolean flag) {
            return put(flag ? 1 : 0);
        }

        public Writer put(String text) {
            return put(text.getBytes(UTF_8));
        }

        public Writer put(byte[] bytes) {
            sink.writeInt(bytes.length);
            sink.write(bytes, 0, bytes.length);
            return this;
        }

        public byte[] toBytes() {
            return Arrays.copyOf(sink.array(), sink.size());
        }
    }

    /** Takes the values in the order in which they were put. */
    public static final class Reader {
        private final ByteSource source;

        public Reader(byte[] bytes) {
            this.source = new ByteSource(bytes, 0);
        }

        public long takeLong() {
            return source.readLong();
        }

        public int takeInt() {
            return Math.toIntExact(takeLong());
        }

        public boolean takeBoolean() {
            return takeLong() != 0;
        }

        public String takeText() {
            return new String(takeBytes(), UTF_8);
        }

        public byte[] takeBytes() {
            int length = source.readInt();
            int from = source.skip(length);
            return Arrays.copyOfRange(source.array(), from, from + length);
        }
    }
}
