package io.github.ovcsort.files.internal.output;

import io.github.ovcsort.files.internal.input.Inputs;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the inputs' top, then the rows, then the inputs' footers. The first input must have been opened. */
public final class RowWriter {
    public final RowFormatter formatter;
    public long rows;

    private final Inputs inputs;
    private final Output output;
    private final Supplier<byte[]> top;
    private boolean started;

    public RowWriter(Inputs inputs, Output output) {
        this(inputs, output, inputs.first()::top, inputs.first().input());
    }

    /** With another {@code top}, which is asked for once all has been read, and the {@linkplain Dialect#encoding encoding} of a dialect. */
    public RowWriter(Inputs inputs, Output output, Supplier<byte[]> top, @Nullable TextInput encoding) {
        this.top = top;
        this.inputs = inputs;
        this.output = output;
        this.formatter = new RowFormatter(encoding, inputs.form());
    }

    public void write(RowFormatter.Rows some) {
        start();
        rows += some.count;

        for (ByteSink piece : some.pieces) {
            formatter.recycle(output.swap(piece));
        }
    }

    public void finish() {
        start();
        inputs.footers().forEach(this::writeText);
    }

    /** Writes the top, unless that has been done. */
    public void start() {
        if (!started) {
            started = true;
            writeText(top.get());
        }
    }

    private void writeText(byte[] text) {
        byte[] stored = inputs.first().input().restore(text);
        output.write(stored, 0, stored.length);
    }
}
