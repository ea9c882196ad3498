package io.github.ovcsort.internal.memory;

import java.util.List;

/** Tells a {@link Pool} which of its members feed each other. It is asked only of a member that may wait. */
public interface Pipeline {
    /** For a sort that depends on no other. */
    Pipeline NONE = () -> List.of(new Stage(new Object(), true));

    /**
     * Something that a sort's result passes through. Two stages are the same if they have the same identity.
     *
     * @param isIndependent whether it can finish while the others that feed the same stage stand still
     */
    record Stage(Object identity, boolean isIndependent) {}

    /** The way from the last consumer up to the sort. */
    List<Stage> stages();

    /** For sorts that a thread feeds and reads, which cannot attend to one while it waits for another. */
    static Pipeline of(Thread thread) {
        return () -> List.of(new Stage(thread, true));
    }
}
