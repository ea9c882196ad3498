package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.memory.Budget.Claim;
import io.github.ovcsort.internal.spill.RunInput;

/** Reads one run through a buffer that holds at least a block beside the run's largest record. */
final class RunReader extends Cursor {
    private final RunInput input;
    private final Claim claim;
    private final int capacity;
    private boolean closed;

    /** The buffer comes out of {@code claim}, and goes back to the budget when the run ends. */
    RunReader(RunInput input, int capacity, Claim claim) {
        this.input = input;
        this.claim = claim;
        this.capacity = capacity;
        claim.allocate(capacity);
        this.bytes = new byte[capacity + Bytes.SLACK];
    }

    @Override
    protected boolean refill() {
        if (closed) {
            return false;
        }
        System.arraycopy(bytes, end, bytes, 0, available - end);
        available -= end;
        end = 0;
        int count = input.read(bytes, available, capacity - available);
        if (count < 0) {
            close();
            return false;
        }
        available += count;
        return true;
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            input.close();
            forgetBytes();
            claim.allocate(-capacity);
            claim.keepAllocated();
        }
    }
}
