package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import java.time.Duration;
import java.time.Instant;

/** Event times, compared without overflow, and stored as bytes. */
public final class Times {
    static final int BYTES = Long.BYTES + Integer.BYTES;

    private static final int NANOS_PER_SECOND = 1_000_000_000;

    private Times() {}

    /** Whether {@code later} is at least {@code span} after {@code earlier}. */
    public static boolean isPast(Instant later, Instant earlier, Duration span) {
        long seconds = later.getEpochSecond() - earlier.getEpochSecond();
        int nanos = later.getNano() - earlier.getNano();
        if (nanos < 0) {
            seconds--;
            nanos += NANOS_PER_SECOND;
        }
        return seconds > span.getSeconds() || (seconds == span.getSeconds() && nanos >= span.getNano());
    }

    public static Instant earliest(Instant a, Instant b) {
        return b.isBefore(a) ? b : a;
    }

    public static Instant latest(Instant a, Instant b) {
        return b.isAfter(a) ? b : a;
    }

    static double secondsBetween(Instant earlier, Instant later) {
        return later.getEpochSecond() - earlier.getEpochSecond() + (later.getNano() - earlier.getNano()) / 1e9;
    }

    static double seconds(Duration duration) {
        return duration.getSeconds() + duration.getNano() / 1e9;
    }

    static void write(Instant time, ByteSink sink) {
        sink.writeLong(time.getEpochSecond());
        sink.writeInt(time.getNano());
    }

    static Instant read(byte[] bytes, int at) {
        return Instant.ofEpochSecond(Bytes.getLong(bytes, at), Bytes.getInt(bytes, at + Long.BYTES));
    }
}
