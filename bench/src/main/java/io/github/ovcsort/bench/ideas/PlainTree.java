package io.github.ovcsort.bench.ideas;

import java.util.function.IntBinaryOperator;

/** The engine's tree of losers without its codes: the same array and matches, each decided by comparing keys. */
final class PlainTree {
    private final IntBinaryOperator order;
    private final int size;
    private final int[] leaves;

    /** @param order compares the current keys of two leaves */
    PlainTree(int size, IntBinaryOperator order) {
        this.order = order;
        this.size = size;
        this.leaves = new int[size];
        leaves[0] = playBelow(1);
    }

    private int playBelow(int node) {
        if (node >= size) {
            return node - size;
        }
        leaves[node] = playBelow(2 * node + 1);
        return play(node, playBelow(2 * node));
    }

    int winner() {
        return leaves[0];
    }

    /** Replays the winner's path, after its leaf has moved to the next key. */
    void replaceWinner() {
        int leaf = leaves[0];
        for (int node = (size + leaf) >>> 1; node > 0; node >>>= 1) {
            leaf = play(node, leaf);
        }
        leaves[0] = leaf;
    }

    /** Leaves the loser at the node, and returns the winner. */
    private int play(int node, int leaf) {
        int rival = leaves[node];
        if (order.applyAsInt(leaf, rival) <= 0) {
            return leaf;
        }
        leaves[node] = leaf;
        return rival;
    }
}
