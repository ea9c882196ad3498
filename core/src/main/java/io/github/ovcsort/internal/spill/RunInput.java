package io.github.ovcsort.internal.spill;

import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.bytes.Sizes;
import java.util.LinkedHashSet;
import java.util.Set;

/** Reads one run and frees it as it goes. Nothing is buffered between calls, and after a failure it gives no more. */
public final class RunInput implements AutoCloseable {
    private final SpillStore store;
    private final SpillSpace space;
    private final BlockFormat format;
    private final StoredRun run;

    /** From index {@code first} on, these are exactly the unread frames. */
    private final ExtentList extents;

    private int first;
    private long unread;
    private long unreadStored;
    private boolean readable = true;

    RunInput(SpillStore store, StoredRun run) {
        this.store = store;
        this.space = store.space();
        this.format = store.format();
        this.run = run;
        this.extents = run.extents;
        this.unread = run.length();
        this.unreadStored = run.storedLength;
    }

    /**
     * Reads as many whole blocks as fit in {@code room}, checking each before it reaches the target.
     *
     * @return the number of bytes, or -1 at the end of the run
     */
    public int read(byte[] target, int from, int room) {
        store.checkOpen();
        if (!readable) {
            throw new IllegalStateException("Run " + run.id + " is closed, or has failed");
        }
        if (unread == 0) {
            return -1;
        }
        int count = unread <= room ? (int) unread : room - room % run.blockSize();
        if (count <= 0) {
            throw new IllegalArgumentException("No room for a block of " + run.blockSize() + " bytes in " + room);
        }
        readable = false;
        int done = 0;
        while (done < count) {
            done += readSome(target, from + done, count - done);
        }
        readable = true;
        return count;
    }

    /** Frees what has not been read. */
    @Override
    public void close() {
        readable = false;
        free(unreadStored);
    }

    /** Fetches once, and decodes the frames that came whole: at least one, and no more than are wanted. */
    private int readSome(byte[] target, int from, int wanted) {
        byte[] frames = store.scratch(run.blockSize());
        int fetched = (int) Math.min(storedEstimate(wanted), Math.min(unreadStored, frames.length));
        fetch(frames, fetched);
        int at = 0;
        int done = 0;
        try {
            while (done < wanted) {
                int blockLength = Math.min(run.blockSize(), wanted - done);
                int frameLength = format.frameLength(frames, at, fetched, blockLength);
                if (frameLength < 0 && at == 0) {
                    throw new DamagedBlockException("expected at most " + fetched + " bytes, found more", null);
                }
                if (frameLength < 0) {
                    break;
                }
                format.label(run.id, nextBlock());
                format.decode(frames, at, frameLength, target, from + done, blockLength);
                at += frameLength;
                done += blockLength;
                unread -= blockLength;
            }
        } catch (DamagedBlockException e) {
            throw damaged(at, e);
        }
        free(at);
        return done;
    }

    /** Compressed frames vary in length: guess an eighth above the run's average, and always cover one frame. */
    private long storedEstimate(int wanted) {
        long blocks = (wanted - 1L) / run.blockSize() + 1;
        int longest = format.longestFrame(run.blockSize());
        double average = (double) run.storedLength / run.length() * run.blockSize();
        return Math.max(longest, blocks * Math.min(longest, (long) (average * 1.125)));
    }

    private long nextBlock() {
        return (run.length() - unread) / run.blockSize();
    }

    private void fetch(byte[] frames, int count) {
        int done = 0;
        for (int index = first; done < count; index++) {
            int part = (int) Math.min(count - done, extents.length(index));
            space.read(extents.start(index), frames, done, part);
            done += part;
        }
    }

    private void free(long count) {
        unreadStored -= count;
        while (count > 0) {
            long start = extents.start(first);
            long part = Math.min(count, extents.length(first));
            space.free(start, start + part);
            extents.setStart(first, start + part);
            count -= part;
            if (extents.length(first) == 0) {
                first++;
                space.countExtents(first < extents.size() ? -1 : 0);
            }
        }
    }

    /** Names each directory that may hold a part of the frame {@code at} bytes into the unread ones. */
    private SpillException damaged(int at, DamagedBlockException damage) {
        Set<String> directories = new LinkedHashSet<>();
        long passed = 0;
        for (int index = first; index < extents.size() && passed < at + format.longestFrame(run.blockSize()); index++) {
            passed += extents.length(index);
            if (passed > at) {
                directories.add(space.directoryAt(extents.start(index)).toString());
            }
        }
        return SpillDirectory.damage(
                "The spill file in " + String.join(" or ", directories) + " is damaged at block "
                        + Sizes.count(nextBlock()) + " of run " + Sizes.count(run.id) + ": " + damage.getMessage(),
                damage.getCause());
    }
}
