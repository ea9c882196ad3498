package io.github.ovcsort.files.internal.job;

import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.internal.bytes.Seam;
import io.github.ovcsort.internal.bytes.Sizes;
import java.util.Arrays;

/** Writes the inputs' top, then rows, then the inputs' footers, all in the inputs' encoding. */
final class RowWriter {
    private static final int BUFFER = 256 * Sizes.KIB;

    private final Inputs inputs;
    private final Output output;
    /** Holds whole rows only, so that it can be encoded on its own. */
    private final byte[] buffer = new byte[BUFFER];

    private int size;
    private boolean started;
    private long rows;
    private long nullKeys;

    RowWriter(Inputs inputs, Output output) {
        this.inputs = inputs;
        this.output = output;
    }

    void write(KeyedRow row) {
        rows++;
        nullKeys += row.hasNullKey() ? 1 : 0;
        append(row.bytes, row.length());
    }

    void writeLine(byte[] line) {
        rows++;
        append(line, line.length);
        buffer[size++] = '\n';
    }

    /** Leaves room for one more byte. */
    private void append(byte[] bytes, int length) {
        if (length >= BUFFER - size) {
            Seam.accept(RowWriter::flush, this);
            if (length >= BUFFER) {
                emit(bytes, length);
                return;
            }
        }
        System.arraycopy(bytes, 0, buffer, size, length);
        size += length;
    }

    private void flush() {
        inputs.checkCancelled();
        if (!started) {
            started = true;
            byte[] top = inputs.first().top();
            emit(top, top.length);
        }
        emit(buffer, size);
        size = 0;
    }

    private void emit(byte[] bytes, int length) {
        TextInput encoding = inputs.first().input();
        byte[] stored = encoding.transcoded() ? encoding.restore(Arrays.copyOf(bytes, length)) : bytes;
        output.write(stored, 0, encoding.transcoded() ? stored.length : length);
    }

    /** Ends the output and publishes it. */
    void publish() {
        for (byte[] footer : inputs.footers()) {
            append(footer, footer.length);
        }
        flush();
        output.finish();
        inputs.checkCancelled();
        output.publish();
    }

    long rows() {
        return rows;
    }

    long nullKeys() {
        return nullKeys;
    }
}
