package io.github.ovcsort.spark;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * What Spark shuffles as one value: many records from one source to one range. Each block says where its records stood,
 * so blocks may arrive in any order.
 *
 * <pre>
 * block    = source RECORDS position record*
 *          | source LEGEND legend
 * record   = keyLength payloadLength key payload      no payload: the key rebuilds the element
 * position = how many records this source has sent to this range before
 * </pre>
 *
 * All numbers are varints.
 */
final class Block {
    private static final int RECORDS = 0;
    private static final int LEGEND = 1;

    private final ByteSource in;
    private final int source;
    private final boolean isLegend;

    /** Opens a block, to be read once. */
    Block(byte[] bytes) {
        in = new ByteSource(bytes, 0);
        source = (int) in.readVarLong();
        isLegend = in.readByte() == LEGEND;
    }

    static void startRecords(int source, long position, ByteSink block) {
        block.writeVarLong(source);
        block.writeByte(RECORDS);
        block.writeVarLong(position);
    }

    static void addRecord(ByteSink record, int keyLength, ByteSink block) {
        block.writeVarLong(keyLength);
        block.writeVarLong(record.size() - keyLength);
        block.write(record.array(), 0, record.size());
    }

    static byte[] ofLegend(int source, byte[] legend) {
        ByteSink block = new ByteSink();
        block.writeVarLong(source);
        block.writeByte(LEGEND);
        block.write(legend, 0, legend.length);
        return Arrays.copyOf(block.array(), block.size());
    }

    int source() {
        return source;
    }

    boolean isLegend() {
        return isLegend;
    }

    byte[] legend() {
        return Arrays.copyOfRange(in.array(), in.position(), in.array().length);
    }

    void forEachRecord(Consumer<Placed> action) {
        byte[] bytes = in.array();
        for (long position = in.readVarLong(); in.position() < bytes.length; position++) {
            int keyLength = (int) in.readVarLong();
            int payloadLength = (int) in.readVarLong();
            int keyStart = in.skip(keyLength);
            int payloadStart = in.skip(payloadLength);
            action.accept(new Placed(
                    bytes, keyStart, payloadStart, payloadStart, in.position(), Placed.place(source, position)));
        }
    }
}
