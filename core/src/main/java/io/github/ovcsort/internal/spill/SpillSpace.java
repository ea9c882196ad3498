package io.github.ovcsort.internal.spill;

import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.bytes.Sizes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;

/**
 * The files of one sort as a single range of addresses, handed out in extents and taken back as they are read.
 *
 * <p>An address is a directory's number above a 48-bit position in its file. Reusing every gap would cut runs into
 * ever smaller extents, each of which takes memory to remember. So a gap waits until it has grown to the <em>grain</em>,
 * which follows the live bytes divided by the extents allowed.
 */
final class SpillSpace {
    private static final int POSITION_BITS = 48;

    private final List<SpillDirectory> directories;
    private final long maxBytes;
    private final FreeList free = new FreeList();

    /** For each directory, the position from which nothing has been handed out. */
    private final long[] tops;

    private int nextInTurn;
    private int leastGrain;
    private int maxExtents;

    /** The extents that runs hold, other than the first of each. */
    private int extents;

    SpillSpace(SpillSettings settings) {
        List<Path> paths = settings.directories().isEmpty()
                ? List.of(Path.of(System.getProperty("java.io.tmpdir")))
                : settings.directories();
        directories = paths.stream()
                .distinct()
                .map(path -> new SpillDirectory(path, settings.storage()))
                .toList();
        maxBytes = settings.maxBytes();
        tops = new long[directories.size()];
    }

    void limitExtents(int leastGrain, int maxExtents) {
        this.leastGrain = leastGrain;
        this.maxExtents = maxExtents;
    }

    void countExtents(int change) {
        extents += change;
    }

    /** The extents remembered, held or free, other than the first of each run. */
    int extentCount() {
        return extents + free.size();
    }

    /** Finds room for a run that has reached an address, if possible right there, which costs no new extent. */
    Extent reserve(long reached) {
        long grain = grain();
        int gap = free.startingAt(reached);
        if (gap < 0) {
            gap = free.largest(grain);
        }
        if (gap >= 0) {
            return free.take(gap, grain);
        }
        long growth = Math.min(grain, maxBytes - handedOut());
        int directory = directoryToGrow(reached);
        if (growth > 0 && directory >= 0) {
            long start = topAddress(directory);
            tops[directory] += growth;
            return new Extent(start, start + growth);
        }
        // No file can grow, so small gaps are better than failing, for as long as they can be remembered.
        gap = extents < 2L * maxExtents ? free.largest(1) : -1;
        if (gap >= 0) {
            return free.take(gap, grain);
        }
        throw directory < 0 ? allFull() : overLimit();
    }

    /** Takes back the unwritten end of a reservation. */
    void unreserve(Extent unused) {
        if (unused.length() == 0) {
            return;
        }
        int directory = directoryNumber(unused.start());
        if (unused.end() == topAddress(directory) && canGrow(directory)) {
            tops[directory] -= unused.length();
        } else {
            free.add(unused.start(), unused.end());
        }
    }

    void free(long start, long end) {
        free.add(start, end);
    }

    /**
     * Writes at the start of a reservation. Returns false if the directory refuses the bytes: the reservation is then
     * void, and the file grows no more.
     */
    boolean write(Extent reserved, byte[] source, int from, int length) {
        int directory = directoryNumber(reserved.start());
        long position = position(reserved.start());
        if (directories.get(directory).write(position, source, from, length)) {
            return true;
        }
        if (reserved.end() == topAddress(directory)) {
            // What lies beyond this write never reached the disk, so it does not count towards the limit.
            tops[directory] = Math.max(directories.get(directory).length(), position + length);
        }
        return false;
    }

    void read(long address, byte[] target, int from, int length) {
        directoryAt(address).read(position(address), target, from, length);
    }

    SpillDirectory directoryAt(long address) {
        return directories.get(directoryNumber(address));
    }

    /** The lengths of the files, added up. */
    long fileBytes() {
        long bytes = 0;
        for (SpillDirectory directory : directories) {
            bytes += directory.length();
        }
        return bytes;
    }

    void close() {
        directories.forEach(SpillDirectory::close);
    }

    private long grain() {
        // Most extents end up longer than the grain, and each run being read keeps up to a grain of disk idle.
        long grain = Math.max(leastGrain, (handedOut() - free.bytes()) / maxExtents * 2 / 3);
        // Extents cut while the sort was small stay small. Make up for them: double for each eighth too many.
        long doublings = Math.max(0, 8L * (extents - maxExtents) / maxExtents);
        return grain << Math.min(doublings, 8);
    }

    private long handedOut() {
        long bytes = 0;
        for (long top : tops) {
            bytes += top;
        }
        return bytes;
    }

    /** The directory whose file ends where the run does, or else the next in turn, or -1 if all are full. */
    private int directoryToGrow(long reached) {
        for (int directory = 0; directory < tops.length; directory++) {
            if (topAddress(directory) == reached && canGrow(directory)) {
                return directory;
            }
        }
        for (int tried = 0; tried < tops.length; tried++) {
            int directory = nextInTurn;
            nextInTurn = (nextInTurn + 1) % tops.length;
            if (canGrow(directory)) {
                return directory;
            }
        }
        return -1;
    }

    private boolean canGrow(int directory) {
        return directories.get(directory).refusal() == null;
    }

    private long topAddress(int directory) {
        return ((long) directory << POSITION_BITS) + tops[directory];
    }

    private static int directoryNumber(long address) {
        return (int) (address >>> POSITION_BITS);
    }

    private static long position(long address) {
        return address & ((1L << POSITION_BITS) - 1);
    }

    private SpillException allFull() {
        StringJoiner reasons = new StringJoiner("; ");
        IOException cause = null;
        for (SpillDirectory directory : directories) {
            cause = directory.refusal();
            if (cause != null) {
                reasons.add(
                        directory + " after " + Sizes.format(directory.length()) + ": " + SpillDirectory.reason(cause));
            }
        }
        return new SpillException(
                "Cannot write more spill data to " + reasons
                        + ". Free some space, or set spillTo to directories with more room.",
                cause);
    }

    private SpillException overLimit() {
        return new SpillException("The sort needs more disk than the maxSpill limit of " + Sizes.format(maxBytes)
                + ". Raise maxSpill, or give the sort more memory or compression so that it spills less.");
    }
}
