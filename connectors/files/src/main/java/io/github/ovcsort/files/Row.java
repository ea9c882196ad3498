package io.github.ovcsort.files;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A row of a file, with its bytes as they were.
 *
 * @param line the line on which the row starts, from 1; or 0 for the header
 * @param bytes the row in the file's encoding, with its line end. The header's bytes include all that stands above it,
 *     such as a byte order mark. The array is not copied.
 * @param values the values of a CSV row, or else the one line of text
 */
@SuppressWarnings("ArrayRecordComponent") // A record of plain parts needs no codec to be sorted; equals is by content.
public record Row(long line, byte[] bytes, List<String> values) {
    /** Whether this is what stands above the data. */
    public boolean isHeader() {
        return line == 0;
    }

    @Override
    public boolean equals(Object other) {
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
