package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.scan.CsvScanner;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.LineEnd;
import io.github.ovcsort.files.internal.scan.RowScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.function.Consumer;

/**
 * Remarks on the first row that a stray line end may have torn, and on the first that stray quotes may have made out of
 * several. A row is judged alone, against the file's first.
 */
final class RowBoundaries {
    private final CsvScanner csv;
    private final RowScanner scanner;
    private final Consumer<String> notices;
    private final Span span = new Span();
    private final Fact<Integer> firstWidth;
    private final Fact<LineEnd> firstEnd;
    private final Fact<String> firstOddEnd;
    private final Fact<Boolean> sawShortRow;
    private final Fact<Boolean> remarkedOnTear;
    private final Fact<Boolean> remarkedOnJoin;

    RowBoundaries(CsvScanner csv, RowScanner scanner, Consumer<String> notices, Findings findings) {
        this.csv = csv;
        this.scanner = scanner;
        this.notices = notices;
        this.firstWidth = findings.fact(0);
        this.firstEnd = findings.fact(LineEnd.NONE);
        this.firstOddEnd = findings.fact("");
        this.sawShortRow = findings.fact(false);
        this.remarkedOnTear = findings.fact(false);
        this.remarkedOnJoin = findings.fact(false);
    }

    /** Looks at the current row, which may be the header. */
    void see() {
        if (csv.size() != firstWidth.get()
                || scanner.lineEnd() != firstEnd.get()
                || scanner.lastLine() != scanner.line()) {
            seeUnusualRow();
        }
    }

    private void seeUnusualRow() {
        firstWidth.set(firstWidth.get() == 0 ? csv.size() : firstWidth.get());
        if (!remarkedOnTear.get()) {
            watchForTear();
        }
        if (!remarkedOnJoin.get() && (scanner.lastLine() > scanner.line() ? holdsRows() : holdsColumns())) {
            remarkedOnJoin.set(true);
            String joined = scanner.lastLine() > scanner.line()
                    ? "the lines up to " + scanner.lastLine() + " into one row"
                    : "several columns into one";
            notices.accept(quoteRow() + " has quotes that join " + joined + ". "
                    + csv.remedy(
                            scanner.content(span),
                            "If they are ordinary characters, pass " + OptionName.NO_QUOTES + "."));
        }
    }

    /** LF and CRLF also mix where files were joined, so those count only together with a short row. */
    private void watchForTear() {
        LineEnd end = scanner.lineEnd();
        boolean loneReturn = false;
        if (firstEnd.get() == LineEnd.NONE) {
            firstEnd.set(end);
        } else if (end != firstEnd.get() && end != LineEnd.NONE) {
            loneReturn = end == LineEnd.CR || firstEnd.get() == LineEnd.CR;
            if (firstOddEnd.get().isEmpty() || loneReturn) {
                firstOddEnd.set(quoteRow() + " ends in " + end + ", and the first row in " + firstEnd.get());
            }
        }
        sawShortRow.set(sawShortRow.get() || csv.size() < firstWidth.get());
        if (!firstOddEnd.get().isEmpty() && (loneReturn || sawShortRow.get())) {
            remarkedOnTear.set(true);
            notices.accept(firstOddEnd.get() + ". If one of these is part of a value, its row was torn in two."
                    + " Put such values in quotes.");
        }
    }

    /** Whether the lines of this row would be rows of the table, if quotes meant nothing. */
    private boolean holdsRows() {
        boolean tabs = csv.delimiter() == '\t';
        int fullLines = 0;
        int delimiters = 0;
        scanner.content(span);
        for (int at = span.from, lineStart = at; at <= span.to; at++) {
            if (at < span.to && span.bytes[at] != '\n' && span.bytes[at] != '\r') {
                // In prose, a blank follows a comma.
                delimiters += span.bytes[at] == csv.delimiter() && (tabs || span.bytes[at + 1] != ' ') ? 1 : 0;
                continue;
            }
            if (at > lineStart && delimiters == firstWidth.get() - 1) {
                fullLines++;
            } else if (at > lineStart && !tabs) {
                return false;
            }
            lineStart = at + 1;
            delimiters = 0;
        }
        return fullLines > 1 && (tabs || firstWidth.get() > 1) && hasQuotedValue();
    }

    /** Whether this row is short only because tabs stand between quotes. */
    private boolean holdsColumns() {
        if (csv.size() >= firstWidth.get() || csv.delimiter() != '\t' || !hasQuotedValue()) {
            return false;
        }
        return scanner.content(span).toString().chars().filter(c -> c == '\t').count() == firstWidth.get() - 1;
    }

    private boolean hasQuotedValue() {
        for (int column = 0; column < csv.size(); column++) {
            if (csv.isQuoted(column)) {
                return true;
            }
        }
        return false;
    }

    private String quoteRow() {
        return scanner.where() + ": " + Texts.quote(scanner.content(span).toString());
    }
}
