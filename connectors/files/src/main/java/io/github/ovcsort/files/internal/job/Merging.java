package io.github.ovcsort.files.internal.job;

import io.github.ovcsort.Keep;
import io.github.ovcsort.files.internal.job.Inputs.Input;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Merges inputs that are each in order. It holds one row of each, so that large rows cost no more than they must. */
final class Merging {
    private final Request request;
    private final RowWriter writer;
    /** The row to write for the latest key, once it is known that no better one follows. */
    private @Nullable KeyedRow held;

    private Merging(Request request, RowWriter writer) {
        this.request = request;
        this.writer = writer;
    }

    static void run(Request request, Inputs inputs, RowWriter writer) {
        Queue<Head> heads = new PriorityQueue<>();
        for (Input input : inputs.openAll()) {
            OrderCheck check = new OrderCheck(false, " Pass the keys that the file was sorted by, or use sort.");
            advance(input, check, heads);
        }
        Merging merging = new Merging(request, writer);
        for (Head head; (head = heads.poll()) != null && merging.accept(head.row); ) {
            advance(head.input, head.check, heads);
        }
        if (writer.rows() < request.limit) {
            merging.release();
            inputs.finish();
        }
    }

    private static void advance(Input input, OrderCheck check, Queue<Head> heads) {
        if (input.advance()) {
            heads.add(new Head(check.take(input), input, check));
        }
    }

    private record Head(KeyedRow row, Input input, OrderCheck check) implements Comparable<Head> {
        @Override
        public int compareTo(Head other) {
            int order = Arrays.compareUnsigned(row.key, other.row.key);
            return order != 0 ? order : Integer.compare(input.number, other.input.number);
        }
    }

    /** Returns whether more rows are wanted. */
    private boolean accept(KeyedRow row) {
        boolean repeat = request.keep != null && held != null && Arrays.equals(held.key, row.key);
        if (!repeat) {
            release();
        }
        held = repeat && request.keep == Keep.FIRST ? held : row;
        return writer.rows() < request.limit;
    }

    private void release() {
        if (held != null) {
            writer.write(held);
        }
    }
}
