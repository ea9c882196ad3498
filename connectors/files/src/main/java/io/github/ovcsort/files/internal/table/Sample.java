package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.scan.CsvScanner;
import io.github.ovcsort.files.internal.scan.RowLimit;
import io.github.ovcsort.files.internal.scan.RowScanner;
import io.github.ovcsort.files.internal.scan.Span;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;

/** The first rows of a file that are not empty, as one delimiter would split them. */
record Sample(byte delimiter, List<Sample.Row> rows) {
    static final int BYTES = 32 * 1024;
    private static final int ROWS = 30;

    /** {@code offset} is the number of lines above the row in the sample, and {@code lastOffset} above its last line. */
    record Row(long offset, long lastOffset, List<String> values) {
        int width() {
            return values.size();
        }

        int filled() {
            return (int) values.stream().filter(value -> !value.isEmpty()).count();
        }

        int numbers() {
            return (int) values.stream().filter(Sample::isNumber).count();
        }
    }

    static Sample of(byte[] head, byte delimiter, FileLayout layout) {
        RowScanner lines =
                new RowScanner(new ByteArrayInputStream(head), "", RowLimit.of(BYTES, ""), RowScanner.Breaks.TABLE);
        CsvScanner csv = new CsvScanner(lines, delimiter, layout.quotes, layout.escape);
        List<Row> rows = new ArrayList<>();
        Span span = new Span();
        try {
            while (rows.size() < ROWS && csv.next()) {
                boolean cutShort = head.length == BYTES && lines.lineEndLength() == 0 && !rows.isEmpty();
                if (csv.filledSize(span) > 0 && !cutShort) {
                    List<String> values = new ArrayList<>();
                    for (int column = 0; column < csv.size(); column++) {
                        values.add(csv.plainValue(column, span).toString());
                    }
                    rows.add(new Row(lines.line() - 1, lines.lastLine() - 1, values));
                }
            }
        } catch (FileException ignored) {
            // Quotes that make no sense with this delimiter end the sample. If it is the right one, reading says so.
        }
        return new Sample(delimiter, rows);
    }

    /** Digits, with nothing but the punctuation of numbers and dates. */
    static boolean isNumber(String value) {
        boolean digit = false;
        for (int i = 0; i < value.length(); i++) {
            char next = value.charAt(i);
            if (next >= '0' && next <= '9') {
                digit = true;
            } else if ("+-.,/: ".indexOf(next) < 0) {
                return false;
            }
        }
        return digit;
    }

    /** Whether there is one column, in which every comma could start a fraction. */
    boolean isColumnOfNumbers() {
        return rows.stream()
                .allMatch(row -> row.width() == 1
                        && row.values().get(0).matches("[^,\\t|]*|[-+]?[\\d. ]*,\\d+([eE][-+]?\\d+)?"));
    }

    /** Whether a blank follows every comma inside a value. */
    boolean hasCommasOnlyInProse() {
        return rows.stream()
                .flatMap(row -> row.values().stream())
                .noneMatch(value -> value.replace(", ", "").contains(","));
    }

    /** Whether runs of blanks line the columns up, so that a column's position differs from row to row. */
    boolean isPaddedWithBlanks() {
        return delimiter == ' '
                && rows.stream().anyMatch(row -> row.width() != firstWidth())
                && rows.stream()
                        .anyMatch(
                                row -> row.values().subList(0, row.width() - 1).contains(""));
    }

    int firstWidth() {
        return rows.isEmpty() ? 0 : rows.get(0).width();
    }

    /** The width of more than half of the rows below the first, or 0. */
    int usualWidth() {
        List<Row> below = rows.size() > 1 ? rows.subList(1, rows.size()) : rows;
        for (Row candidate : below) {
            int alike = 0;
            for (Row row : below) {
                alike += row.width() == candidate.width() ? 1 : 0;
            }
            if (2 * alike > below.size()) {
                return candidate.width();
            }
        }
        return 0;
    }
}
