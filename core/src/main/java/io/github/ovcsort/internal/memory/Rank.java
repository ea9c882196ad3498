package io.github.ovcsort.internal.memory;

import io.github.ovcsort.internal.memory.Pipeline.Stage;
import java.util.Arrays;
import java.util.List;

/**
 * A member's place among those that may wait for a pool. Each stage of its pipeline has the ticket of the first member that
 * came through that stage. So an older pipeline goes before a younger one as a whole, and a sort before those that feed it.
 */
final class Rank implements Comparable<Rank> {
    private final List<Stage> stages;
    private final long[] tickets;

    /** @param ticket is later than those of all the others */
    Rank(List<Stage> stages, long ticket, List<Rank> others) {
        this.stages = stages;
        this.tickets = new long[stages.size()];
        Arrays.fill(tickets, ticket);
        for (Rank other : others) {
            System.arraycopy(other.tickets, 0, tickets, 0, sharedStages(other));
        }
    }

    /** Whether one of the two may be unable to finish until the other moves. */
    boolean isTiedTo(Rank other) {
        int fork = sharedStages(other);
        return fork == Math.min(stages.size(), other.stages.size())
                || !stages.get(fork).isIndependent()
                || !other.stages.get(fork).isIndependent();
    }

    @SuppressWarnings("ReferenceEquality") // A subscriber's equals is its user's code.
    private int sharedStages(Rank other) {
        int most = Math.min(stages.size(), other.stages.size());
        int shared = 0;
        while (shared < most
                && stages.get(shared).identity() == other.stages.get(shared).identity()) {
            shared++;
        }
        return shared;
    }

    @Override
    public int compareTo(Rank other) {
        return Arrays.compare(tickets, other.tickets);
    }
}
