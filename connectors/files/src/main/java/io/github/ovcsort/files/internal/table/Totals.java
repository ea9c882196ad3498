package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.internal.scan.CsvScanner;
import io.github.ovcsort.files.internal.scan.Span;
import java.util.regex.Pattern;

/** Knows a row of totals: a label such as "Total", and otherwise only figures. */
final class Totals {
    private static final int LONGEST_LABEL = 40;

    private Totals() {}

    /** The column of the label, or -1 if this is not such a row. Nearly every row is ruled out by its first bytes. */
    static int labelColumn(CsvScanner csv, Span span) {
        int label = -1;
        for (int column = 0; column < csv.size(); column++) {
            if (csv.plainValue(column, span).isEmpty()) {
                continue;
            }
            if (label >= 0) {
                if (!Patterns.FIGURE.matcher(span.toString()).matches()) {
                    return -1;
                }
            } else if (startsLikeLabel(span)
                    && Patterns.LABEL.matcher(span.toString()).matches()) {
                label = column;
            } else {
                return -1;
            }
        }
        return csv.size() > 1 || (label == 0 && span.bytes[span.from] == '`') ? label : -1;
    }

    private static boolean startsLikeLabel(Span value) {
        if (value.length() < 3 || value.length() > LONGEST_LABEL) {
            return false;
        }
        byte[] bytes = value.bytes;
        int start = (bytes[value.from] << 16) | (bytes[value.from + 1] << 8) | bytes[value.from + 2] | 0x202020;
        return start == pack('t', 'o', 't')
                || start == pack('s', 'u', 'm')
                || start == pack('s', 'u', 'b')
                || start == pack('g', 'r', 'a')
                || start == pack('g', 'e', 's')
                || start == pack('`', '`', '`');
    }

    private static int pack(char first, char second, char third) {
        return (first << 16) | (second << 8) | third;
    }

    private static final class Patterns {
        /** The fence that ends a table copied from Markdown is no more a row than a total is. */
        static final Pattern LABEL = Pattern.compile(
                "(?i)((grand |sub-?)?total(s|e|es)?|totaal|sum(me|ma)?|gesamt(summe|ergebnis)?)([ :(].*)?|```");

        static final Pattern FIGURE = Pattern.compile("(?s)-+|\\P{L}*\\d.*");
    }
}
