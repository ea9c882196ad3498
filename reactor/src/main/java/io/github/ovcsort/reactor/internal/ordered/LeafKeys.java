package io.github.ovcsort.reactor.internal.ordered;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.key.KeyEncoder;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Tails;
import io.github.ovcsort.internal.tree.Codes;
import io.github.ovcsort.internal.tree.LoserTree;
import java.util.List;

/** Gives leaves their keys and codes. Coding a key against the one before it also checks their order. */
final class LeafKeys<T> implements Tails {
    /** In place of a code, for a key that is below the one before it. */
    static final long BELOW = -1;

    private final KeyEncoder<? super T> encoder;
    private final ByteSink sink = new ByteSink();
    private final RecordView next = new RecordView();

    LeafKeys(KeySpec<? super T> key) {
        this.encoder = key.newEncoder();
    }

    /** Gives a leaf its first key. */
    void start(Leaf<T> leaf, T element) {
        encode(element);
        leaf.copyKey(next);
    }

    /** Moves a leaf on to the element's key and returns its code against the old one, or leaves it: {@link #BELOW}. */
    long advance(Leaf<T> leaf, T element) {
        encode(element);
        long order = Codes.compare(next, leaf, 0);
        if (order < 0 || (order == 0 && compare(next, leaf) < 0)) {
            return BELOW;
        }
        leaf.copyKey(next);
        return order == 0 ? Codes.DUPLICATE : order;
    }

    private void encode(T element) {
        sink.setSize(0);
        encoder.encode(element, sink);
        next.moveTo(sink.array(), 0, sink.size(), sink.size());
        if (encoder.hasTail()) {
            next.tail = encoder.tailOf(element);
        }
    }

    /** Plays the first tournament, among at least one leaf. Those without an element are out of it. */
    LoserTree newTree(List<Leaf<T>> leaves) {
        long[] codes = leaves.stream()
                .mapToLong(leaf -> leaf.element == null ? Codes.EMPTY : Codes.first(leaf))
                .toArray();
        return new LoserTree(leaves.toArray(new RecordView[0]), codes, this);
    }

    @Override
    public boolean hasTails() {
        return encoder.hasTail();
    }

    /** A key that was written before any key had a tail is complete, and so is one that equals it. */
    @Override
    public int compare(RecordView a, RecordView b) {
        return a.tail == null || b.tail == null ? 0 : encoder.compareTails(a.tail, b.tail);
    }
}
