package io.github.ovcsort.internal.held;

import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A priority queue by time, and then by arrival. Its heap holds only numbers, each element's slot and its nanoseconds since
 * 1970, so sifting neither follows a reference nor stores one.
 */
final class TimeQueue<E> {
    private static final int LEAST_CAPACITY = 16;

    /** Stands, with its sign, for all times that are over 270 years from 1970. */
    private static final long FAR = Long.MAX_VALUE;

    private final Function<E, Instant> timeOf;

    /** By place in the heap. The slots from {@code size} on are free. */
    private long[] nanos = {};

    private int[] slots = {};

    /** By slot. */
    private @Nullable Object[] elements = {};

    private long[] arrivals = {};
    private long added;
    private int size;

    TimeQueue(Function<E, Instant> timeOf) {
        this.timeOf = timeOf;
    }

    boolean isEmpty() {
        return size == 0;
    }

    Instant firstTime() {
        return timeOf.apply(elementIn(slots[0]));
    }

    void add(E element) {
        if (size == slots.length) {
            resize();
        }
        Instant time = timeOf.apply(element);
        long second = time.getEpochSecond();
        int slot = slots[size];
        elements[slot] = element;
        arrivals[slot] = added++;
        siftUp(
                size++,
                Math.abs(second) < 1L << 33 ? second * 1_000_000_000 + time.getNano() : Long.signum(second) * FAR,
                slot);
    }

    /** The hole sinks to a leaf, since the last element, which fills it, belongs near there. */
    E remove() {
        int freed = slots[0];
        E first = elementIn(freed);
        size--;
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            child += child + 1 < size && precedes(nanos[child + 1], slots[child + 1], child) ? 1 : 0;
            put(hole, nanos[child], slots[child]);
            hole = child;
        }
        siftUp(hole, nanos[size], slots[size]);
        slots[size] = freed;
        elements[freed] = null;
        if (slots.length > 3L * size + LEAST_CAPACITY) {
            resize();
        }
        return first;
    }

    private void siftUp(int from, long time, int slot) {
        int hole = from;
        for (int parent = (hole - 1) / 2; hole > 0 && precedes(time, slot, parent); parent = (hole - 1) / 2) {
            put(hole, nanos[parent], slots[parent]);
            hole = parent;
        }
        put(hole, time, slot);
    }

    private boolean precedes(long time, int slot, int place) {
        if (time != nanos[place]) {
            return time < nanos[place];
        }
        int order = Math.abs(time) == FAR
                ? timeOf.apply(elementIn(slot)).compareTo(timeOf.apply(elementIn(slots[place])))
                : 0;
        return order != 0 ? order < 0 : arrivals[slot] < arrivals[slots[place]];
    }

    private void put(int place, long time, int slot) {
        nanos[place] = time;
        slots[place] = slot;
    }

    /** Moves each element to the slot of its place's number. */
    private void resize() {
        int capacity = size + size / 2 + LEAST_CAPACITY;
        @Nullable Object[] movedElements = new Object[capacity];
        long[] movedArrivals = new long[capacity];
        for (int place = 0; place < size; place++) {
            movedElements[place] = elements[slots[place]];
            movedArrivals[place] = arrivals[slots[place]];
        }
        elements = movedElements;
        arrivals = movedArrivals;
        nanos = Arrays.copyOf(nanos, capacity);
        slots = IntStream.range(0, capacity).toArray();
    }

    @SuppressWarnings("unchecked") // Only add fills a slot.
    private E elementIn(int slot) {
        return (E) Objects.requireNonNull(elements[slot]);
    }
}
