package io.github.ovcsort.files.internal.output;

import io.github.ovcsort.files.internal.input.Inputs;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes the rows that the job's thread puts together. */
public final class ResultRows {
    private static final int STEP = 128 * Sizes.KIB;

    public long count;

    private final Output output;
    private final @Nullable TextInput encoding;
    private final byte[] lineEnd;
    private final Inputs inputs;
    private final boolean hasHeader;
    private ByteSink unwritten = new ByteSink();

    /** The dialect's input must have been read. */
    public ResultRows(Output output, Dialect dialect, Header header, Inputs inputs) {
        this.output = output;
        this.encoding = dialect.encoding();
        this.lineEnd = dialect.lineEnd();
        this.inputs = inputs;
        this.hasHeader = header.hasNames();
        Dialect.write(header.top(), unwritten);
    }

    /** Where the next row goes. */
    public ByteSink sink() {
        return unwritten;
    }

    public void endRow() {
        Dialect.write(lineEnd, unwritten);
        count++;
        if (unwritten.size() >= STEP) {
            flush();
        }
    }

    public void flush() {
        inputs.checkCancelled();
        if (count == 0 && !hasHeader) {
            // An empty result gets no byte order mark, so that it is an empty file.
            return;
        }
        if (encoding != null) {
            byte[] stored = encoding.restore(Arrays.copyOf(unwritten.array(), unwritten.size()));
            output.write(stored, 0, stored.length);
        } else if (unwritten.size() > 0) {
            unwritten = output.swap(unwritten);
        }
        unwritten.setSize(0);
    }
}
