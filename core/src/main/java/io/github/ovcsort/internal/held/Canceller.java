package io.github.ovcsort.internal.held;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.spool.RecordSpool;
import io.github.ovcsort.internal.spool.SpoolStore;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Marks the elements of a diff that cancel out: each one from before, with the first equal one from after that is left.
 *
 * <p>Spilled sides are joined as in a hash join. They are halved by {@code hashCode} until a part of the after side fits in
 * memory. What no hash can part, as under a predicate, is taken a block at a time, with a pass over the before side for each.
 */
final class Canceller<T> {
    static final int IO_SIZE = 8 * Sizes.KIB;

    /** What finding an element from after takes, beside the element. */
    static final int TABLE_BYTES = 72;

    private final @Nullable BiPredicate<? super T, ? super T> same;
    private final BitSet cancelledBefore;
    private final BitSet cancelledAfter;
    private final Records<T> records;
    private final SpoolStore disk;
    private final Holder holder;
    private final ByteSink scratch = new ByteSink();

    Canceller(
            @Nullable BiPredicate<? super T, ? super T> same,
            BitSet cancelledBefore,
            BitSet cancelledAfter,
            Records<T> records,
            SpoolStore disk,
            Holder holder) {
        this.same = same;
        this.cancelledBefore = cancelledBefore;
        this.cancelledAfter = cancelledAfter;
        this.records = records;
        this.disk = disk;
        this.holder = holder;
    }

    void cancel(List<T> befores, List<T> afters) {
        Block block = new Block(afters, cancelledAfter);
        for (int i = 0; i < befores.size() && !holder.isOver(); i++) {
            cancelledBefore.set(i, block.take(befores.get(i)));
        }
    }

    /** This waits for the disk. The function reserves up to so many bytes, and returns how many it has. */
    void cancel(RecordSpool befores, RecordSpool afters, LongUnaryOperator borrow) {
        cancel(new Part(befores, true), new Part(afters, true), borrow);
        scratch.setSize(0);
        scratch.trimTo(0);
    }

    private void cancel(Part befores, Part afters, LongUnaryOperator borrow) {
        if (befores.spool.size() == 0 || afters.spool.size() == 0) {
            return;
        }
        long weight = weightOf(afters.spool.bytes(), afters.spool.size());
        long lowest = Math.min(befores.lowestHash, afters.lowestHash);
        long highest = Math.max(befores.highestHash, afters.highestHash);
        if (same != null || lowest == highest || borrow.applyAsLong(weight) >= weight) {
            cancelByBlocks(befores, afters, () -> borrow.applyAsLong(weight));
            return;
        }
        int middle = (int) ((lowest + highest) >> 1);
        List<Part> earlier = befores.split(middle);
        List<Part> later = afters.split(middle);
        for (int half = 0; half < 2 && !holder.isOver(); half++) {
            cancel(earlier.get(half), later.get(half), borrow);
            earlier.get(half).spool.clear();
            later.get(half).spool.clear();
        }
    }

    private long weightOf(long recordBytes, long count) {
        return records.codec.heapBytes(recordBytes, count) + TABLE_BYTES * count;
    }

    private void cancelByBlocks(Part befores, Part afters, LongSupplier room) {
        befores.rewind();
        afters.rewind();
        for (long left = afters.spool.size(); left > 0 && !holder.isOver(); ) {
            List<T> elements = new ArrayList<>();
            List<Integer> positions = new ArrayList<>();
            for (long free = room.getAsLong(); free > 0 && afters.next(); left--) {
                elements.add(records.decode(afters.record));
                positions.add(afters.position);
                free -= weightOf(afters.record.length(), 1);
            }
            BitSet taken = new BitSet();
            boolean leftSomeBehind = pass(befores, new Block(elements, taken));
            taken.stream().forEach(index -> cancelledAfter.set(positions.get(index)));
            // Sides in the same order leave none behind, and so take one pass in all.
            if (leftSomeBehind) {
                befores.rewind();
            }
        }
        befores.rewind();
        afters.rewind();
    }

    /** Reads on until the block is used up, and returns whether it has passed an element that is not cancelled. */
    private boolean pass(Part befores, Block block) {
        boolean leftSomeBehind = false;
        while (!block.isUsedUp() && !holder.isOver() && befores.next()) {
            if (!cancelledBefore.get(befores.position)) {
                boolean cancels = block.take(records.decode(befores.record));
                cancelledBefore.set(befores.position, cancels);
                leftSomeBehind |= !cancels;
            }
        }
        return leftSomeBehind;
    }

    /** Elements from after, in memory. */
    private final class Block {
        private final List<T> elements;
        private final BitSet taken;

        /** For each value its first index that is left, and for each index the next with that value. Null if few. */
        private final @Nullable Map<T, Integer> firsts;

        private final int[] nexts;
        private int firstLeft;

        Block(List<T> elements, BitSet taken) {
            this.elements = elements;
            this.taken = taken;
            this.firsts = same == null && elements.size() > HeldList.FEW ? new HashMap<>() : null;
            this.nexts = new int[firsts == null ? 0 : elements.size()];
            for (int i = nexts.length - 1; firsts != null && i >= 0; i--) {
                Integer next = firsts.put(elements.get(i), i);
                nexts[i] = next == null ? elements.size() : next;
            }
        }

        /** Marks the first element left that is equal to this one, and returns whether there was one. */
        boolean take(T before) {
            int index = firsts == null ? search(before) : firsts.getOrDefault(before, elements.size());
            if (index == elements.size()) {
                return false;
            }
            if (firsts != null) {
                firsts.put(before, nexts[index]);
            }
            taken.set(index);
            firstLeft = taken.nextClearBit(firstLeft);
            return true;
        }

        private int search(T before) {
            int index = firstLeft;
            while (index < elements.size()
                    && !(same == null ? before.equals(elements.get(index)) : same.test(before, elements.get(index)))) {
                index = taken.nextClearBit(index + 1);
            }
            return index;
        }

        boolean isUsedUp() {
            return firstLeft == elements.size();
        }
    }

    /** A whole side, or those of its records whose hashes lie in a range, each followed by its position and its hash. */
    private final class Part {
        final RecordSpool spool;
        final boolean isWhole;
        final RecordView record = new RecordView();
        int lowestHash;
        int highestHash;
        int position;

        Part(RecordSpool spool, boolean isWhole) {
            this.spool = spool;
            this.isWhole = isWhole;
            this.lowestHash = isWhole ? Integer.MIN_VALUE : Integer.MAX_VALUE;
            this.highestHash = ~lowestHash;
        }

        /** Also lets go of its buffers. */
        void rewind() {
            spool.rewind();
            record.moveTo(new byte[0], 0, 0, 0);
            position = -1;
        }

        boolean next() {
            if (!spool.next(record)) {
                return false;
            }
            record.end -= isWhole ? 0 : Long.BYTES;
            position = isWhole ? position + 1 : Bytes.getInt(record.bytes, record.end);
            return true;
        }

        /** Those with hashes up to the middle, and the others. */
        List<Part> split(int middle) {
            List<Part> halves = List.of(
                    new Part(new RecordSpool(disk, IO_SIZE), false), new Part(new RecordSpool(disk, IO_SIZE), false));
            for (rewind(); !holder.isOver() && next(); ) {
                // The multiplier spreads hash codes that lie close together over the whole range.
                int hash = isWhole
                        ? records.decode(record).hashCode() * 0x9E3779B9
                        : Bytes.getInt(record.bytes, record.end + Integer.BYTES);
                halves.get(hash <= middle ? 0 : 1).add(record, position, hash);
            }
            rewind();
            if (!isWhole) {
                spool.clear();
            }
            halves.forEach(Part::rewind);
            return halves;
        }

        private void add(RecordView from, int position, int hash) {
            scratch.setSize(0);
            scratch.write(from.bytes, from.keyEnd, from.length());
            scratch.writeInt(position);
            scratch.writeInt(hash);
            spool.add(scratch.array(), 0, scratch.size());
            lowestHash = Math.min(lowestHash, hash);
            highestHash = Math.max(highestHash, hash);
        }
    }
}
