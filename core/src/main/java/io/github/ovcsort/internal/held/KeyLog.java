package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import io.github.ovcsort.internal.memory.MemoryPlan;
import io.github.ovcsort.internal.spill.FrameFormat;
import io.github.ovcsort.internal.spill.FrameReader;
import io.github.ovcsort.internal.spill.FrameWriter;
import io.github.ovcsort.internal.spill.Segment;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.SpillStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Entries in the order of their arrival, in pages. The newest pages are on the heap, the older ones on disk, and the
 * oldest are dropped when their time is over. An entry keeps its address throughout.
 *
 * <pre>
 * address = page:22 (offset / 8):9      the numbers of pages wrap round
 * </pre>
 */
final class KeyLog {
    /** Half of the numbers, so that an address that has been dropped stays so until the index has been swept. */
    static final int MOST_PAGES = 1 << 21;

    private static final int PAGE_BYTES = FrameFormat.FRAME_BYTES;
    private static final int ALIGNMENT = 8;
    private static final int OFFSET_BITS = 9;
    private static final int NUMBER_MASK = 2 * MOST_PAGES - 1;

    /** A {@link LogPage}, its time and its places in the ring. */
    private static final int DIRECTORY_BYTES = 80;

    private static final int ARRAY_BYTES = 16;
    private static final int MOST_EXTENTS = 256;
    private static final int MOST_PAGES_IN_SPILL = 256;

    private final SpillStore store;

    /** The pages from {@code first} up to {@code next} exist, and those from {@code firstOnHeap} on are on the heap. */
    private @Nullable LogPage[] ring = new LogPage[16];

    private long first;
    private long firstOnHeap;
    private long next;

    private int filled;
    private long pageBytes;
    private long spills;

    private @Nullable FrameReader reader;
    private final ByteSink fetched = new ByteSink();
    private @Nullable LogPage fetchedPage;

    private static final class LogPage {
        byte @Nullable [] bytes;
        Instant newest = Instant.MIN;

        @Nullable
        Segment segment;

        long from;
        long to;
    }

    KeyLog(SpillSettings settings) {
        this.store = new SpillStore(settings);
    }

    int pages() {
        return (int) (next - first);
    }

    /** How many pages have ever been dropped. */
    long dropped() {
        return first;
    }

    long heapBytes() {
        return directoryBytes() + pageBytes;
    }

    /** The heap that is left when all has been spilled, apart from the page being filled. */
    long directoryBytes() {
        return (long) DIRECTORY_BYTES * pages();
    }

    /** The latest time in the oldest page. */
    Instant start() {
        return page(first).newest;
    }

    /** Appends an entry, and returns its address. One that is larger than a page gets a page of its own size. */
    int append(ByteSink entry, Instant time) {
        if (next == 0 || filled + entry.size() > PAGE_BYTES) {
            addPage(Math.max(PAGE_BYTES, entry.size()));
        }
        LogPage page = page(next - 1);
        page.newest = Times.latest(page.newest, time);
        System.arraycopy(entry.array(), 0, Objects.requireNonNull(page.bytes), filled, entry.size());
        int address = ((int) (next - 1) & NUMBER_MASK) << OFFSET_BITS | filled / ALIGNMENT;
        filled += (entry.size() + ALIGNMENT - 1) & -ALIGNMENT;
        return address;
    }

    private void addPage(int size) {
        if (pages() == ring.length) {
            @Nullable LogPage[] larger = new LogPage[2 * ring.length];
            for (long number = first; number < next; number++) {
                larger[(int) number & (larger.length - 1)] = page(number);
            }
            ring = larger;
        }
        LogPage page = new LogPage();
        page.bytes = new byte[size];
        pageBytes += size + ARRAY_BYTES;
        ring[(int) next++ & (ring.length - 1)] = page;
        filled = 0;
    }

    private LogPage page(long number) {
        return Objects.requireNonNull(ring[(int) number & (ring.length - 1)]);
    }

    private long numberOf(int address) {
        return first + (((address >>> OFFSET_BITS) - (int) first) & NUMBER_MASK);
    }

    boolean holds(int address) {
        return numberOf(address) < next;
    }

    boolean needsDisk(int address) {
        LogPage page = page(numberOf(address));
        return page.bytes == null && page != fetchedPage;
    }

    /** The bytes from an address on, valid until the next call. */
    ByteSource read(int address) {
        LogPage page = page(numberOf(address));
        int offset = (address & ((1 << OFFSET_BITS) - 1)) * ALIGNMENT;
        if (needsDisk(address)) {
            fetch(page);
        }
        return new ByteSource(page.bytes != null ? page.bytes : fetched.array(), offset);
    }

    private void fetch(LogPage page) {
        if (reader == null) {
            reader = store.newReader(MemoryPlan.MIN_IO_SIZE);
        }
        FrameReader.Range range = new FrameReader.Range(Objects.requireNonNull(page.segment), page.from, page.to);
        fetched.setSize(0);
        while (!range.isEmpty()) {
            fetched.setSize(
                    fetched.size() + reader.read(range, fetched.reserve(PAGE_BYTES), fetched.size(), PAGE_BYTES));
        }
        fetchedPage = page;
    }

    /** Drops the oldest pages, as far as all their entries are a window or more before a time. This needs no disk. */
    void dropBefore(Instant latest, Duration window) {
        while (pages() > 1 && Times.isPast(latest, start(), window)) {
            LogPage page = page(first);
            if (page.segment != null) {
                page.segment.free(page.from, page.to);
            } else {
                takeBytes(page);
            }
            ring[(int) first++ & (ring.length - 1)] = null;
        }
    }

    private byte[] takeBytes(LogPage page) {
        byte[] bytes = Objects.requireNonNull(page.bytes);
        page.bytes = null;
        pageBytes -= bytes.length + ARRAY_BYTES;
        firstOnHeap++;
        return bytes;
    }

    /** The page being filled stays on the heap. */
    boolean canSpill() {
        return firstOnHeap < next - 1;
    }

    /** Writes the older half of the pages on the heap, or at most a megabyte of them. */
    void spill() {
        Segment segment = store.newSegment(MemoryPlan.MIN_IO_SIZE, MOST_EXTENTS);
        FrameWriter writer = store.newWriter(segment, MemoryPlan.MIN_IO_SIZE);
        for (long count = Math.min(MOST_PAGES_IN_SPILL, (next - firstOnHeap) / 2); count > 0; count--) {
            LogPage page = page(firstOnHeap);
            byte[] bytes = takeBytes(page);
            page.segment = segment;
            page.from = writer.position();
            writer.write(bytes, 0, bytes.length);
            page.to = writer.position();
        }
        writer.flush();
        spills++;
    }

    boolean hasFile() {
        return store.isUsed();
    }

    /** Waits for the disk if it {@link #hasFile}. */
    void close() {
        ring = new LogPage[1];
        store.close();
    }

    Footprint footprint(long peakMemory) {
        return new Footprint(spills, 0, store.bytesWritten(), store.peakBytes(), peakMemory);
    }
}
