package io.github.ovcsort.internal.codec.object;

/**
 * Decides when a class has been met often enough to get method handles. They take far longer to build than to use, so
 * a small sort is done sooner by reflection. Threads may race on the count, which only moves that moment.
 */
public final class Warmup {
    public static final int USES = 20_000;

    /** A handle takes at most 255 argument slots, and a long or a double needs two. */
    private static final int MAX_FIELDS = 120;

    private final boolean possible;
    private int uses;

    public Warmup(int fields) {
        possible = fields <= MAX_FIELDS;
    }

    /** Counts one use. */
    public boolean isOver() {
        return possible && ++uses >= USES;
    }
}
