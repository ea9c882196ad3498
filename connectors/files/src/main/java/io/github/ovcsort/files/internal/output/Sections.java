package io.github.ovcsort.files.internal.output;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;

/** Parts of a payload that have their length in front, in four bytes. */
public final class Sections {
    private Sections() {}

    /** Starts a section, and returns what {@link #close} needs. */
    public static int open(ByteSink sink) {
        sink.writeInt(0);
        return sink.size();
    }

    public static void close(ByteSink sink, int opened) {
        Bytes.putInt(sink.array(), opened - Integer.BYTES, sink.size() - opened);
    }

    /** Where the contents start of the section that lies at a position. */
    public static int from(int at) {
        return at + Integer.BYTES;
    }

    /** Where the section ends that lies at a position. */
    public static int to(byte[] bytes, int at) {
        return from(at) + Bytes.getInt(bytes, at);
    }

    /** Writes the contents of a section, and returns where it ends. */
    public static int copy(byte[] bytes, int at, ByteSink sink) {
        int length = Bytes.getInt(bytes, at);
        sink.write(bytes, from(at), length);
        return from(at) + length;
    }
}
