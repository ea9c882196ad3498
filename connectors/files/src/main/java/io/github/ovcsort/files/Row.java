package io.github.ovcsort.files;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A row of a file, with its bytes as they were. It is immutable, equal by its contents, and sorts with no codec. */
public final class Row {
    private final long line;
    final byte[] bytes;
    private final List<String> values;

    Row(long line, byte[] bytes, List<String> values) {
        this.line = line;
        this.bytes = bytes;
        this.values = List.copyOf(values);
    }

    /** The line on which the row starts, from 1; or 0 for the header. */
    public long line() {
        return line;
    }

    /**
     * A copy of the row in the file's encoding, with its line end. The header's bytes include all that stands above it,
     * such as a byte order mark.
     */
    public byte[] bytes() {
        return bytes.clone();
    }

    /** The values of a CSV row, or else the one line of text. The list cannot be changed. */
    public List<String> values() {
        return values;
    }

    /** Whether this is what stands above the data. */
    public boolean isHeader() {
        return line == 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Row row
                && line == row.line
                && Arrays.equals(bytes, row.bytes)
                && values.equals(row.values);
    }

    @Override
    public int hashCode() {
        return Objects.hash(line, Arrays.hashCode(bytes), values);
    }

    @Override
    public String toString() {
        return "Row[line=" + line + ", values=" + values + "]";
    }
}
