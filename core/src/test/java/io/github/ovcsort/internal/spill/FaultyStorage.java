package io.github.ovcsort.internal.spill;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;

/** Spoils one read or one write. All faults but {@link Fault#FAIL} and a short read are silent. */
public final class FaultyStorage implements Storage {
    /** The kind of call that is counted and spoiled. */
    public enum Call {
        READ,
        WRITE
    }

    /** What happens to the call. */
    public enum Fault {
        /** It throws an {@link IOException}. */
        FAIL,
        /** It reports success and moves no byte. */
        DROP,
        /** It moves only the first bytes. */
        SHORTEN,
        /** One bit is flipped. */
        CORRUPT,
        /** It goes to where an earlier write began, which is often the start of another valid block. */
        MISPLACE
    }

    private final Storage storage;
    private final Call call;
    private final Fault fault;
    private final long nth;
    private final Random random;
    private final AtomicLong calls = new AtomicLong();

    /** Spoils the {@code nth} call of its kind, counted from 1 over all files. The seed chooses the details. */
    public FaultyStorage(Storage storage, Call call, Fault fault, long nth, long seed) {
        this.storage = storage;
        this.call = call;
        this.fault = fault;
        this.nth = nth;
        this.random = new Random(seed);
    }

    /** Whether the call was reached. A sweep over {@code nth} is complete once it is not. */
    public boolean hasStruck() {
        return calls.get() >= nth;
    }

    @Override
    public SpillFile create(Path directory) throws IOException {
        return new FaultyFile(storage.create(directory));
    }

    @Override
    public String toString() {
        return fault + " at " + call + " " + nth;
    }

    private boolean strikes(Call made) {
        return made == call && calls.incrementAndGet() == nth;
    }

    private final class FaultyFile extends ForwardingFile {
        private int writes;

        /** The position of one of the writes so far, each as likely as any other. */
        private long earlierWrite;

        FaultyFile(SpillFile file) {
            super(file);
        }

        @Override
        public int read(long position, byte[] target, int from, int length) throws IOException {
            if (!strikes(Call.READ)) {
                return super.read(position, target, from, length);
            }
            return switch (fault) {
                case FAIL -> throw new IOException("Input/output error");
                case DROP -> length;
                case SHORTEN -> super.read(position, target, from, random.nextInt(length));
                case CORRUPT -> {
                    int count = super.read(position, target, from, length);
                    flipOneBit(target, from, length);
                    yield count;
                }
                case MISPLACE -> super.read(otherThan(position, length), target, from, length);
            };
        }

        @Override
        public void write(long position, byte[] source, int from, int length) throws IOException {
            if (strikes(Call.WRITE)) {
                spoilWrite(position, Arrays.copyOfRange(source, from, from + length));
            } else {
                super.write(position, source, from, length);
            }
            if (random.nextInt(++writes) == 0) {
                earlierWrite = position;
            }
        }

        private void spoilWrite(long position, byte[] bytes) throws IOException {
            switch (fault) {
                case FAIL -> throw new IOException("Input/output error");
                case DROP -> {}
                case SHORTEN -> super.write(position, bytes, 0, random.nextInt(bytes.length));
                case CORRUPT -> {
                    flipOneBit(bytes, 0, bytes.length);
                    super.write(position, bytes, 0, bytes.length);
                }
                case MISPLACE -> super.write(otherThan(position, bytes.length), bytes, 0, bytes.length);
            }
        }

        private long otherThan(long position, int length) {
            return earlierWrite != position ? earlierWrite : position + length;
        }

        private void flipOneBit(byte[] bytes, int from, int length) {
            bytes[from + random.nextInt(length)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
        }
    }
}
