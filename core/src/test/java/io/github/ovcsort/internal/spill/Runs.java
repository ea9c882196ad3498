package io.github.ovcsort.internal.spill;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Makes, writes and reads whole runs. */
final class Runs {
    static final int BLOCK = 4096;
    static final int IO_SIZE = 4 * BLOCK;
    static final int MAX_EXTENTS = 256;

    private Runs() {}

    /** Stretches of noise and of one repeated byte, so that some blocks compress well and others not at all. */
    static byte[] sample(long seed, int length) {
        var random = new SplittableRandom(seed);
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        for (int at = random.nextInt(BLOCK); at < length; at += BLOCK + random.nextInt(3 * BLOCK)) {
            Arrays.fill(bytes, at, Math.min(length, at + random.nextInt(2 * BLOCK)), (byte) random.nextInt());
        }
        return bytes;
    }

    static StoredRun write(SpillStore store, byte[] bytes) {
        RunOutput output = store.create(BLOCK);
        for (int at = 0; at < bytes.length; at += IO_SIZE) {
            output.write(Arrays.copyOfRange(bytes, at, at + IO_SIZE), Math.min(IO_SIZE, bytes.length - at));
        }
        return output.finish();
    }

    static byte[] read(SpillStore store, StoredRun run) {
        var bytes = new ByteArrayOutputStream();
        read(store, run, bytes);
        return bytes.toByteArray();
    }

    /** Leaves what was read in {@code bytes}, even if reading fails. */
    static void read(SpillStore store, StoredRun run, ByteArrayOutputStream bytes) {
        byte[] buffer = new byte[IO_SIZE];
        try (RunInput input = store.open(run)) {
            for (int count; (count = input.read(buffer, 0, buffer.length)) >= 0; ) {
                bytes.write(buffer, 0, count);
            }
        }
    }
}
