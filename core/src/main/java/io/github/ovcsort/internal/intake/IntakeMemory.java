package io.github.ovcsort.internal.intake;

import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.records.RecordLimit;
import java.util.ArrayDeque;

/**
 * The memory that an {@link Intake} holds from batch to batch: what pays for its chunks, and spare workspaces. It keeps what
 * it has needed once. If it gave that back each time, the budget would drop free pages and make them again in turn.
 */
final class IntakeMemory {
    private final Budget budget;
    private final RecordLimit recordLimit;
    private final Budget.Claim chunks;
    private final ArrayDeque<Workspace> spares = new ArrayDeque<>(2);

    IntakeMemory(Budget budget, RecordLimit recordLimit) {
        this.budget = budget;
        this.recordLimit = recordLimit;
        this.chunks = budget.newClaim();
    }

    boolean hasPaidFor(long chunkBytes) {
        return chunkBytes <= chunks.bytes();
    }

    /** Claims enough for all the chunks if it can, and for one more if it can. */
    boolean payFor(long chunkBytes) {
        return hasPaidFor(chunkBytes)
                || chunks.tryHold(chunkBytes + budget.layout().chunkBytes())
                || chunks.tryHold(chunkBytes);
    }

    void stopPaying() {
        chunks.release();
    }

    Workspace takeWorkspace() {
        return spares.isEmpty() ? new Workspace(budget.newClaim(), recordLimit) : spares.pop();
    }

    /** Takes back a workspace that could not be used yet. */
    void putBack(Workspace workspace) {
        spares.push(workspace);
    }

    /** Takes back a workspace whose batch has been sorted or absorbed. */
    void keepIfUseful(Workspace workspace) {
        if (spares.size() < budget.layout().tasks() && workspace.isReusable(budget.layout())) {
            spares.push(workspace);
        } else {
            workspace.release();
        }
    }

    /** Gives up all but what the chunks take now. */
    void releaseSpares(long chunkBytes) {
        chunks.tryHold(Math.min(chunks.bytes(), chunkBytes));
        while (!spares.isEmpty()) {
            spares.pop().release();
        }
    }

    /** Lets go of the spares of a sort that has ended. It allocates nothing. */
    void dropSpares() {
        spares.clear();
    }
}
