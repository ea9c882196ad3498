package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.internal.scan.CsvScanner;
import io.github.ovcsort.files.internal.scan.Span;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Knows a row of totals: a label such as "Total", and then figures. */
final class Totals {
    private static final int LONGEST_LABEL = 40;

    private Totals() {}

    /** The column of the label, or -1 if this is not such a row. Nearly every row is ruled out by its first bytes. */
    static int labelColumn(CsvScanner csv, Span span) {
        int label = 0;
        while (label < csv.size() && csv.plainValue(label, span).isEmpty()) {
            label++;
        }
        if (!startsLikeLabel(span)) {
            return -1;
        }
        String text = span.toString();
        if (Patterns.CLOSING.matcher(text).matches()) {
            return csv.filledSize(span) == 1 ? label : -1;
        }
        Matcher total = Patterns.LABEL.matcher(text);
        if (csv.size() == 1 || !total.matches()) {
            return -1;
        }
        int figures = 0;
        int words = 0;
        for (int column = label + 1; column < csv.size(); column++) {
            if (isFigure(csv.plainValue(column, span))) {
                figures++;
            } else if (!span.isEmpty()) {
                words++;
            }
        }
        // Beside other words, "Total" is a label and "Total Recall" a name.
        return words == 0 || (figures > 0 && total.group("rest") == null) ? label : -1;
    }

    static boolean hasFigure(CsvScanner csv, Span span) {
        for (int column = 0; column < csv.size(); column++) {
            if (isFigure(csv.plainValue(column, span))) {
                return true;
            }
        }
        return false;
    }

    private static boolean isFigure(Span value) {
        return Patterns.FIGURE.matcher(value.toString()).matches();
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
                || start == pack('`', '`', '`')
                || bytes[value.from] == '(';
    }

    private static int pack(char first, char second, char third) {
        return (first << 16) | (second << 8) | third;
    }

    private static final class Patterns {
        /** What ends a table copied from Markdown, or from a database's shell, is no more a row than a total is. */
        static final Pattern CLOSING = Pattern.compile("```|\\(\\d+ rows?( affected)?\\)");

        static final Pattern LABEL = Pattern.compile(
                "(?i)((grand |sub-?)?total(s|e|es)?|totaal|sum(me|ma)?|gesamt(summe|ergebnis)?):?(?<rest>[ :(].*)?");

        static final Pattern FIGURE = Pattern.compile("(?s)-+|\\P{L}*\\d.*");
    }
}
