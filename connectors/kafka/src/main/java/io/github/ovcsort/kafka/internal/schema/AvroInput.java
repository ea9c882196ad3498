package io.github.ovcsort.kafka.internal.schema;

import io.github.ovcsort.kafka.internal.value.Utf8;
import io.github.ovcsort.kafka.internal.value.ValueType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;

/** One Avro value's bytes. Whatever lengths and counts they claim, what is made of them stays in proportion to their own. */
final class AvroInput {
    /** Nulls and empty records take no bytes, so there can be more values than bytes. */
    private static final int VALUES_PER_BYTE = 16;

    private static final int SPARE_VALUES = 10_000;

    final BinaryDecoder decoder;

    private final int length;
    private long valuesLeft;
    private int depth;

    AvroInput(byte[] bytes, int from, int to) {
        this.length = to - from;
        this.decoder = DecoderFactory.get().binaryDecoder(bytes, from, length, null);
        this.valuesLeft = (long) VALUES_PER_BYTE * length + SPARE_VALUES;
    }

    /** For a value of the type bytes that was written without its length. */
    static AvroInput withLength(byte[] bytes, int from, int to) throws IOException {
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        EncoderFactory.get().directBinaryEncoder(whole, null).writeBytes(bytes, from, to - from);
        return new AvroInput(whole.toByteArray(), 0, whole.size());
    }

    /** To be called before so many fields or elements are read. */
    void expect(long values) throws IOException {
        valuesLeft -= values;
        if (values < 0 || valuesLeft < 0) {
            throw new IOException("it claims more elements than its bytes can hold");
        }
    }

    void enterRecord() throws IOException {
        if (++depth > ValueType.DEEPEST) {
            throw new IOException("it is nested over " + ValueType.DEEPEST + " deep");
        }
    }

    void leaveRecord() {
        depth--;
    }

    /** The index of one of {@code count} symbols or branches. */
    int readIndex(int count) throws IOException {
        int index = decoder.readInt();
        if (index < 0 || index >= count) {
            throw new IOException("it chooses number " + index + " among " + count + " symbols or branches");
        }
        return index;
    }

    byte[] readBytes() throws IOException {
        return readFixed(decoder.readLong());
    }

    byte[] readFixed(long size) throws IOException {
        if (size < 0 || size > length) {
            throw new IOException("it claims a length of " + size + " bytes");
        }
        byte[] bytes = new byte[(int) size];
        decoder.readFixed(bytes);
        return bytes;
    }

    String readText() throws IOException {
        byte[] bytes = readBytes();
        String text = Utf8.decode(bytes, 0, bytes.length);
        if (text == null) {
            throw new IOException("a string in it is not UTF-8");
        }
        return text;
    }
}
