package io.github.ovcsort.spark;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** An element that is not serializable, and whose {@code trail} shows where it came from. */
record Event(int key, String trail) {
    static final int HOT_KEY = 500;

    /** How the keys of an input are spread. */
    enum Shape {
        MOSTLY_DISTINCT(1_000_000),
        MANY_TIES(1000),
        HALF_ONE_KEY(1000);

        private final int keys;

        Shape(int keys) {
            this.keys = keys;
        }

        List<Event> partition(int source, int size) {
            SplittableRandom random = new SplittableRandom(source);
            return IntStream.range(0, size)
                    .mapToObj(position -> new Event(
                            this == HALF_ONE_KEY && position % 2 == 0 ? HOT_KEY : random.nextInt(keys),
                            "partition " + source + ", position " + position))
                    .toList();
        }
    }

    /** Associative but not commutative: it keeps the start of the first trail and the end of the last. */
    static Event span(Event earlier, Event later) {
        int dash = earlier.trail.indexOf('-');
        String start = dash < 0 ? earlier.trail : earlier.trail.substring(0, dash);
        return new Event(earlier.key, start + "-" + later.trail.substring(later.trail.indexOf('-') + 1));
    }
}
