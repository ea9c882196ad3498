package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.LoserTree;
import io.github.ovcsort.reactor.internal.drain.Drain;
import io.github.ovcsort.reactor.internal.drain.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** Emits the winners of a tree of losers. A subclass says where the leaves' elements come from. */
abstract class Tournament<T> extends Drain<T> {
    private final LeafKeys<T> keys;
    private final List<Leaf<T>> leaves = new ArrayList<>();
    private @Nullable LoserTree tree;

    Tournament(CoreSubscriber<? super T> actual, KeySpec<? super T> key) {
        super(actual);
        this.keys = new LeafKeys<>(key);
    }

    /** Adds leaves, and says whether all are there. */
    abstract boolean fill();

    /** The input that replaces the element of the leaf with this index. */
    abstract Input<T> inputOf(int leaf);

    /** What orders the element just taken for this leaf among equal keys. */
    abstract long arrivalOf(int leaf);

    /** Takes the element out of a leaf, or throws: its key is below that of the last winner. */
    abstract void onBelow(int index, Leaf<T> leaf);

    final int leafCount() {
        return leaves.size();
    }

    /** Adds a leaf with its first element, or with null one that has none. */
    final void addLeaf(@Nullable T element) {
        Leaf<T> leaf = new Leaf<>();
        leaf.element = element;
        leaf.arrival = arrivalOf(leaves.size());
        leaves.add(leaf);
        if (element != null) {
            keys.start(leaf, element);
        }
    }

    @Override
    public final Next prepare() {
        if (tree == null) {
            if (!fill()) {
                return Next.WAITING;
            }
            if (leaves.isEmpty()) {
                return Next.FINISHED;
            }
            tree = keys.newTree(leaves);
        }
        // A winner that has been emitted keeps its place and its key until its successor arrives.
        while (tree.winnerCode() != Codes.EMPTY) {
            Leaf<T> winner = leaves.get(tree.winner());
            if (winner.element != null) {
                return Next.READY;
            }
            if (hasEnded() || !replace(tree, winner)) {
                return Next.WAITING;
            }
        }
        return Next.FINISHED;
    }

    /** Reads the winner's input once, and returns false if that has nothing to say yet. */
    private boolean replace(LoserTree tree, Leaf<T> winner) {
        int index = tree.winner();
        Input<T> input = inputOf(index);
        T element = input.poll();
        if (element == null) {
            if (!input.isExhausted()) {
                return false;
            }
            tree.replaceWinner(Codes.EMPTY);
            return true;
        }
        winner.element = element;
        long code = keys.advance(winner, element);
        if (code == LeafKeys.BELOW) {
            onBelow(index, winner);
        } else {
            winner.arrival = arrivalOf(index);
            tree.replaceWinner(code);
        }
        return true;
    }

    @Override
    public final T take() {
        return leaves.get(Objects.requireNonNull(tree).winner()).take();
    }

    @Override
    public final boolean release() {
        leaves.forEach(leaf -> discard(leaf.element));
        leaves.clear();
        tree = null;
        return true;
    }
}
