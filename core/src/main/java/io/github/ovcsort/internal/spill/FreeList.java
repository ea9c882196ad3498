package io.github.ovcsort.internal.spill;

import java.util.Arrays;

/** The free extents, in address order, with neighbours joined. */
final class FreeList {
    /** The start and the end of each extent in turn, so the array ascends. */
    private long[] bounds = new long[2];

    private int used;
    private long bytes;

    long bytes() {
        return bytes;
    }

    int size() {
        return used / 2;
    }

    /** The extent must not be empty. */
    void add(long start, long end) {
        bytes += end - start;
        int found = Arrays.binarySearch(bounds, 0, used, start);
        int next = found < 0 ? -found - 1 : found + 1;
        assert next % 2 == 0 && (next == used || bounds[next] >= end) : "A range was freed twice";
        boolean joinsPrevious = found >= 0;
        boolean joinsNext = next < used && bounds[next] == end;
        if (joinsPrevious && joinsNext) {
            removeTwo(next - 1);
        } else if (joinsPrevious) {
            bounds[next - 1] = end;
        } else if (joinsNext) {
            bounds[next] = start;
        } else {
            bounds = used < bounds.length ? bounds : Arrays.copyOf(bounds, used + used / 8 * 2 + 2);
            System.arraycopy(bounds, next, bounds, next + 2, used - next);
            used += 2;
            bounds[next] = start;
            bounds[next + 1] = end;
        }
    }

    void addAll(FreeList other) {
        for (int at = 0; at < other.used; at += 2) {
            add(other.bounds[at], other.bounds[at + 1]);
        }
    }

    /** The place of the extent that starts at an address, or -1. */
    int startingAt(long address) {
        int found = Arrays.binarySearch(bounds, 0, used, address);
        return found >= 0 && found % 2 == 0 ? found : -1;
    }

    /** The place of the largest extent, or -1 if none has {@code least} bytes. */
    int largest(long least) {
        int largest = -1;
        for (int at = 0; at < used; at += 2) {
            if (bounds[at + 1] - bounds[at] >= least) {
                largest = at;
                least = bounds[at + 1] - bounds[at] + 1;
            }
        }
        return largest;
    }

    /** Takes up to {@code most} bytes from the front of the extent at a place. */
    Extent take(int at, long most) {
        Extent taken = new Extent(bounds[at], Math.min(bounds[at] + most, bounds[at + 1]));
        bounds[at] = taken.end();
        if (bounds[at] == bounds[at + 1]) {
            removeTwo(at);
        }
        bytes -= taken.length();
        return taken;
    }

    private void removeTwo(int at) {
        used -= 2;
        System.arraycopy(bounds, at + 2, bounds, at, used - at);
    }
}
