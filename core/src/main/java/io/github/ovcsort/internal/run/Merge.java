package io.github.ovcsort.internal.run;

import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.LoserTree;
import io.github.ovcsort.internal.tree.Tails;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cursors merged by a tree of losers, a step at a time. More can join between steps. */
public final class Merge {
    private final Tails tails;

    private Cursor[] cursors = new Cursor[0];
    private long[] headCodes = new long[0];
    private int count;

    /** Null while cursors are being added. {@link #headCodes} is valid just then. */
    private @Nullable LoserTree tree;

    public Merge(Tails tails) {
        this.tails = tails;
    }

    /** Adds cursors that have not been read, to a merge that has given nothing yet. */
    public Merge addAll(List<? extends Cursor> unread) {
        unread.forEach(cursor -> add(cursor, cursor.advance()));
        return this;
    }

    /** Adds a cursor whose record has this code against the last record given. */
    void add(Cursor cursor, long code) {
        if (tree != null) {
            takeApart(tree);
        }
        if (count == cursors.length) {
            cursors = Arrays.copyOf(cursors, 2 * count + 1);
            headCodes = Arrays.copyOf(headCodes, cursors.length);
        }
        if (code != Codes.EMPTY) {
            cursors[count] = cursor;
            headCodes[count++] = code;
        }
    }

    private void takeApart(LoserTree old) {
        Cursor[] leaves = cursors;
        long[] codes = old.headCodes();
        tree = null;
        cursors = new Cursor[leaves.length + 1];
        headCodes = new long[cursors.length];
        count = 0;
        for (int leaf = 0; leaf < leaves.length; leaf++) {
            add(leaves[leaf], codes[leaf]);
        }
    }

    public boolean isEmpty() {
        return tree == null ? count == 0 : tree.winnerCode() == Codes.EMPTY;
    }

    /** Gives records to the funnel until about so many bytes have been read or stored, or none is left. */
    void pump(Funnel funnel, long bytes) {
        if (isEmpty()) {
            return;
        }
        if (tree == null) {
            cursors = Arrays.copyOf(cursors, count);
            tree = new LoserTree(cursors, headCodes, tails.settled());
        }
        LoserTree tree = this.tree;
        boolean tailsExist = tails.exist();
        long code = tree.winnerCode();
        while (bytes > 0 && code != Codes.EMPTY) {
            Cursor winner = cursors[tree.winner()];
            int offset = Codes.offsetOf(code);
            int read = RecordFormat.SHORT_HEADER + winner.end - winner.suffixStart(offset);
            bytes -= Math.max(read, funnel.accept(winner, offset));
            code = winner.advance();
            // A duplicate of the winner beats all that the winner beat, and their codes hold against it.
            if (code != Codes.DUPLICATE || bytes <= 0 || tailsExist) {
                tree.replaceWinner(code);
                code = tree.winnerCode();
            }
        }
    }

    /** Takes one step of a merge that no cursor will join. When it returns false, all has been given and freed. */
    public boolean step(Funnel funnel, long bytes) {
        pump(funnel, bytes);
        if (!isEmpty() && !funnel.isFull()) {
            return true;
        }
        for (int leaf = 0; leaf < count; leaf++) {
            cursors[leaf].close();
        }
        tree = null;
        count = 0;
        funnel.flush();
        return false;
    }
}
