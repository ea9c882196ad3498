package io.github.ovcsort.internal.memory;

import static io.github.ovcsort.internal.bytes.Sizes.KIB;
import static io.github.ovcsort.internal.bytes.Sizes.MIB;

import io.github.ovcsort.error.RecordTooLargeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;

/**
 * How an amount of memory is divided. A running sort and the estimates of a plan both take their sizes from here.
 *
 * <pre>
 * always          the reserve, and the list of runs
 * forming runs    two I/O buffers, a batch being filled, room for the next, and the rest for sorted pages
 * merging         two I/O buffers, the output's read-ahead, and the rest for the runs' input buffers
 * </pre>
 */
public record Layout(long memory) {
    public static final int MIN_MEMORY = 256 * KIB;
    public static final int RECORDS_IN_BUDGET = 8;
    public static final int BLOCK_SIZE = 4 * KIB;
    public static final int MIN_IO_SIZE = 2 * BLOCK_SIZE;
    public static final int MAX_PAGE_SIZE = 32 * KIB;

    /** What the list of runs and the spill store keep for each run. */
    public static final int RUN_BYTES = 200;

    /** A sort within both of these limits is small: it stays out of the pool, and on its caller's thread. */
    public static final int SMALL_BYTES = 32 * KIB;

    public static final int SMALL_RECORDS = 2048;

    /** The smallest I/O buffers, compressed and encrypted; the shortest list of runs; the trees. */
    private static final int FIXED_BYTES = 72 * KIB;

    /** Whole records outside pages: the one being encoded or decoded, the last one written, and one going out. */
    private static final int LOOSE_RECORDS = 3;

    private static final int MAX_RECORD = 1024 * MIB;

    /** What a sort keeps back, so that it can always spill and merge. */
    public static long reserve(long largestRecord) {
        return FIXED_BYTES + LOOSE_RECORDS * largestRecord;
    }

    /** The least memory that a sort works in. */
    public static long minimum(long largestRecord) {
        return Math.max(MIN_MEMORY, RECORDS_IN_BUDGET * largestRecord);
    }

    /** The least that a merge spends on a run: a block beside the start of its largest record. */
    public static long readerBytes(long largestRecord) {
        return BLOCK_SIZE + largestRecord + RUN_BYTES;
    }

    public int recordLimit() {
        return share(RECORDS_IN_BUDGET, 0, MAX_RECORD);
    }

    /** A sink for one record. Encoders reserve room for the worst case, so it may grow well past the limit. */
    public ByteSink newSink() {
        return new ByteSink(3L * recordLimit() + 64 * KIB);
    }

    /** The error for a record over the limit. {@code subject} is the start of a sentence that its size goes on with. */
    public RecordTooLargeException tooLarge(String subject, long bytes) {
        String problem = subject + Sizes.format(bytes) + ", over the limit of " + Sizes.format(recordLimit());
        return new RecordTooLargeException(
                bytes > MAX_RECORD
                        ? problem + ". No budget takes one over " + Sizes.format(MAX_RECORD)
                                + ": sort smaller elements."
                        : problem + " (1/" + RECORDS_IN_BUDGET + " of the " + Sizes.format(memory)
                                + " budget). Set memory to " + Sizes.format(minimum(bytes)) + " or more.");
    }

    /** Each piece wastes part of one page, and each page has its overhead. The square root balances the two. */
    public int pageSize() {
        return Integer.highestOneBit((int) Math.min(MAX_PAGE_SIZE, 2 * Math.sqrt((double) memory)));
    }

    /** The records in one batch: few enough to sort in cache, and enough to keep the tree small. */
    public int batchBytes() {
        return share(32, 8 * KIB, 4 * MIB);
    }

    /** A batch, its sorted copy and the arrays that sort it. */
    public int batchClaim() {
        return batchBytes() * 5 / 2;
    }

    /** The most that the batches in the dedup table claim together. */
    public long tableBytes() {
        return memory / 3 * 2;
    }

    public int ioSize() {
        return Integer.highestOneBit(share(64, MIN_IO_SIZE, 256 * KIB));
    }

    /** The most that the last merge runs ahead of its reader. */
    public int readAhead() {
        return share(32, 64 * KIB, 2 * MIB);
    }

    /** With this many runs the intake pauses, and some are merged. */
    public int maxRuns() {
        return share(16 * RUN_BYTES, 2, Integer.MAX_VALUE);
    }

    /** The pause lasts until this many are left. Each pause cuts a run short, so they should be far apart. */
    public int runsAfterPause() {
        return maxRuns() / 3 * 2;
    }

    private int share(int parts, int least, int most) {
        return (int) Math.max(least, Math.min(most, memory / parts));
    }
}
