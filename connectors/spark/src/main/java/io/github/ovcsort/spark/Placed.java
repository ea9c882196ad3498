package io.github.ovcsort.spark;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.key.KeyColumn;
import io.github.ovcsort.internal.key.KeyOrder;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.key.OwnForm;
import java.util.Arrays;
import java.util.function.Function;

/**
 * A view of a shuffled record, with its place in the input. To the engine it is an element that is its own key:
 *
 * <pre>
 * key place payload keyLength      place: 24 bits of source partition, then 40 of position
 * </pre>
 *
 * No two records have the same place, so no comparison reaches the payload.
 */
final class Placed {
    /** What the engine stores beside the key and the payload. */
    static final int OVERHEAD = Long.BYTES + Integer.BYTES;

    static final KeySpec<Placed> ORDER =
            KeySpec.of(KeyColumn.<Placed, Placed>of(Function.identity(), KeyOrder.of(Placed.class, new Form())));

    private static final int POSITION_BITS = 40;

    final byte[] bytes;
    final int keyStart;
    final int keyEnd;
    final int payloadStart;
    final int payloadEnd;
    private final long place;

    Placed(byte[] bytes, int keyStart, int keyEnd, int payloadStart, int payloadEnd, long place) {
        this.bytes = bytes;
        this.keyStart = keyStart;
        this.keyEnd = keyEnd;
        this.payloadStart = payloadStart;
        this.payloadEnd = payloadEnd;
        this.place = place;
    }

    /** Spark itself shuffles no more partitions than 24 bits can number. */
    static long place(int source, long position) {
        return ((long) source << POSITION_BITS) | position;
    }

    int source() {
        return (int) (place >>> POSITION_BITS);
    }

    boolean hasKey(byte[] other, int from, int to) {
        return Arrays.equals(bytes, keyStart, keyEnd, other, from, to);
    }

    private static final class Form implements OwnForm<Placed> {
        @Override
        public void write(Placed record, ByteSink sink) {
            sink.write(record.bytes, record.keyStart, record.keyEnd - record.keyStart);
            sink.writeLong(record.place);
            sink.write(record.bytes, record.payloadStart, record.payloadEnd - record.payloadStart);
            sink.writeInt(record.keyEnd - record.keyStart);
        }

        /** The copy has the slack that decoders read into. */
        @Override
        public Placed read(byte[] bytes, int from, int to) {
            int end = to - Integer.BYTES;
            int keyLength = Bytes.getInt(bytes, end);
            byte[] copy = Arrays.copyOfRange(bytes, from, end + Bytes.SLACK);
            return new Placed(copy, 0, keyLength, keyLength + Long.BYTES, end - from, Bytes.getLong(copy, keyLength));
        }
    }
}
