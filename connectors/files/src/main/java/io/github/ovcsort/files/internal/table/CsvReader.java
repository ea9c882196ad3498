package io.github.ovcsort.files.internal.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.files.internal.scan.CsvScanner;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.Names;
import io.github.ovcsort.files.internal.scan.RowEnds;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the header and the rows that are not empty, and stops at rows that do not belong to the table. */
public final class CsvReader extends RowReader {
    private static final int LONGEST_SEPARATOR_LINE = 8;
    private static final int LONGEST_FOOTER = 6;

    private List<String> names = new ArrayList<>();
    private final List<byte[]> writtenNames = new ArrayList<>();
    private CsvScanner csv;
    private @Nullable HeaderChecks checks;
    private @Nullable RowWidths widths;
    private @Nullable RowBoundaries boundaries;
    private @Nullable RepeatedHeader repeatedHeader;
    /** For each column of the first input, the column of this one. It is null unless they differ. */
    private int @Nullable [] alignment;

    private List<String> alignedNames = names;
    private long headerLine;
    private long lastHeaderLine;
    private boolean hasRows;
    private final Fact<Boolean> headerCameAgain;
    /** The place and label of the totals, if only notes have followed them so far; or else empty. */
    private final Fact<String> totals;

    private long totalsLine;
    private final Fact<Integer> linesFromTotals;
    private long emptyRowsAboveTotals;

    CsvReader(String name, Format format, TextInput input, Layout layout, Findings findings) {
        super(name, format, input, layout, findings);
        csv = new CsvScanner(scanner, (byte) ',', layout.quotes, CsvScanner.NO_ESCAPE);
        headerCameAgain = findings.fact(false);
        totals = findings.fact("");
        linesFromTotals = findings.fact(0);
    }

    @Override
    RowReader copy(TextInput input, Layout quiet, Findings inherited) {
        CsvReader copy = new CsvReader("", format(), input, quiet, inherited);
        copy.names = names;
        copy.alignment = alignment;
        copy.alignedNames = alignedNames;
        copy.splitBy(csv.delimiter());
        if (repeatedHeader != null) {
            copy.repeatedHeader = new RepeatedHeader(repeatedHeader, copy.csv);
            copy.widths = new RowWidths(copy.csv, copy.scanner, names.size(), quiet.notices, inherited);
        }
        return copy;
    }

    private void splitBy(byte delimiter) {
        csv = new CsvScanner(scanner, delimiter, layout.quotes, layout.escape);
        boundaries = new RowBoundaries(csv, scanner, layout.notices, findings);
    }

    @Override
    public RowEnds rowEnds() {
        return new RowEnds(false, csv.delimiter(), layout.quotes, layout.escape);
    }

    @Override
    void readTop() {
        super.readTop();
        Byte announced = readSeparatorLine();
        Byte given = layout.delimiter != null ? layout.delimiter : announced;
        long firstLine = scanner.line() + 1;
        byte[] head = scanner.peek(Sample.BYTES);
        if (head.length > 3 && head[0] == 'P' && head[1] == 'K' && head[2] == 3 && head[3] == 4) {
            throw new FileException(name() + " is a workbook or a zip archive, not text. Save it as CSV.");
        }
        Sample sample = given != null
                ? Sample.of(head, given, layout)
                : Delimiters.find(head, format(), layout, () -> scanner.where(firstLine));
        if (sample.delimiter() == layout.escape) {
            throw new FileException(name() + " is split by " + Delimiters.show(layout.escape)
                    + ", which cannot also be the escape character. Check " + OptionName.ESCAPE + " and "
                    + OptionName.DELIMITER + ".");
        }
        if (sample.isPaddedWithBlanks()) {
            layout.notices.accept(name() + " seems to be padded with blanks, but each one starts a column."
                    + " Squeeze them first, as with awk '{$1=$1};1'.");
        }
        splitBy(sample.delimiter());
        hasRows = !sample.rows().isEmpty() || head.length == Sample.BYTES || containsQuote(head);
        if (layout.header && nextFilled()) {
            checks = new HeaderChecks(sample, scanner, firstLine);
            readHeader(checks);
            widths = new RowWidths(csv, scanner, names.size(), layout.notices, findings);
        }
    }

    private static boolean containsQuote(byte[] head) {
        return new String(head, ISO_8859_1).contains("\"");
    }

    /** Excel takes a first line such as {@code sep=;} for the delimiter. */
    private @Nullable Byte readSeparatorLine() {
        String head = new String(scanner.peek(LONGEST_SEPARATOR_LINE), ISO_8859_1);
        int at = head.startsWith("\"") ? 1 : 0;
        if (!head.regionMatches(true, at, "sep=", 0, 4) || head.length() < 2 * at + 6) {
            return null;
        }
        char delimiter = head.charAt(at + 4);
        char after = head.charAt(2 * at + 5);
        if ((after != '\n' && after != '\r' && after != delimiter)
                || delimiter > '~'
                || "\r\n\"".indexOf(delimiter) >= 0) {
            return null;
        }
        nextLine();
        keepOnTop();
        return (byte) delimiter;
    }

    private void readHeader(HeaderChecks checks) {
        headerLine = scanner.line();
        lastHeaderLine = scanner.lastLine();
        repeatedHeader = new RepeatedHeader(csv);
        keepOnTop();
        for (int column = 0; column < csv.size(); column++) {
            writtenNames.add(csv.written(column, span).toArray());
            names.add(decoder()
                    .decode(csv.plainValue(column, span))
                    .replace('\u00A0', ' ')
                    .strip());
        }
        if (layout.skip == null) {
            checks.refuseTitle();
        }
    }

    /** Gives a notice if the header looks like data or seems to go on, unless the user has said where it is. */
    public void remarkOnHeader(boolean namesAreUsed) {
        String doubt = checks == null || layout.skip != null ? null : checks.doubt(namesAreUsed);
        if (doubt != null) {
            layout.notices.accept(doubt);
        }
    }

    private boolean nextFilled() {
        while (csv.next() && noteLineEnd()) {
            if (csv.filledSize(span) > 0) {
                Objects.requireNonNull(boundaries).see();
                return true;
            }
            emptyRows.value++;
        }
        return false;
    }

    @Override
    public void end() {
        if (!totals.get().isEmpty()) {
            throw totalsFailure();
        }
        super.end();
    }

    @Override
    public boolean nextRow() {
        if (!nextFilled()) {
            return false;
        }
        if (csv.size() > names.size() && layout.header && csv.filledSize(span) > names.size()) {
            throw tooWide();
        }
        if (widths != null) {
            widths.see();
        }
        if (repeatedHeader != null && !headerCameAgain.get() && repeatedHeader.isCurrentRow()) {
            headerCameAgain.set(true);
            layout.notices.accept(scanner.where() + ": the header comes again, and was taken as data."
                    + " If files were joined, name each of them as an input instead.");
        }
        if (layout.footer == null) {
            watchForTotals();
        }
        if (alignment != null) {
            csv.reorder(alignment);
        }
        return true;
    }

    @Override
    public Span row() {
        return alignment == null ? super.row() : rowAs(csv.joinValues());
    }

    /** A row of totals is data like any other, unless only more totals and notes follow it. */
    private void watchForTotals() {
        int label = Totals.labelColumn(csv, span);
        if (label >= 0 && totals.get().isEmpty()) {
            totals.set(scanner.where() + ", column " + columnName(names, label) + ": "
                    + Texts.quote(csv.plainValue(label, span).toString()));
            emptyRowsAboveTotals = emptyRows.value;
        }
        if (!totals.get().isEmpty()) {
            linesFromTotals.set(linesFromTotals.get() + 1);
            totalsLine = label >= 0 ? scanner.line() : totalsLine;
            if (label < 0 && !isNote()) {
                totals.set("");
                linesFromTotals.set(0);
            }
        }
    }

    /** A row of several values is a note only close below the totals, if it is set apart or has no figure. */
    private boolean isNote() {
        return csv.filledSize(span) == 1
                || (linesFromTotals.get() <= LONGEST_FOOTER
                        && (emptyRows.value > emptyRowsAboveTotals || !Totals.hasFigure(csv, span)));
    }

    private FileException totalsFailure() {
        return new FileException(totals.get() + " looks like a footer, such as a row of totals. Pass "
                + OptionName.FOOTER.with(linesFromTotals.get()) + " to keep it at the bottom, or "
                + OptionName.FOOTER.with(0)
                + " if it is data.");
    }

    private FileException tooWide() {
        int last = csv.filledSize(span) - 1;
        String row = scanner.content(span).trim().toString();
        if (names.size() == 1 && last == 1 && csv.delimiter() == ',' && Sample.isNumber(row)) {
            return new FileException(scanner.where() + ", column " + columnName(0) + ": " + Texts.quote(row)
                    + " has a comma, and the header has one column. Pass " + OptionName.DELIMITER.with("';'")
                    + " to keep the value whole,"
                    + " with " + OptionName.DECIMAL_COMMA + " if the comma starts a fraction.");
        }
        String remedy = "Quote values that contain " + Delimiters.show(csv.delimiter())
                + ", or pass " + OptionName.SKIP.with("N") + " if the header is further down, or "
                + OptionName.NO_HEADER.and(OptionName.SKIP.with(lastHeaderLine))
                + " to take the rows as they are.";
        return new FileException(scanner.where() + ", column " + (last + 1) + ": "
                + Texts.quote(csv.plainValue(last, span).toString()) + " lies beyond the header, which ends at column "
                + names.size() + ". " + csv.remedy(scanner.content(span), remedy));
    }

    @Override
    public FileException explain(FileException failure) {
        return !totals.get().isEmpty() && totalsLine == scanner.line() ? totalsFailure() : failure;
    }

    @Override
    public boolean isEmpty() {
        return layout.header ? names.isEmpty() : !hasRows;
    }

    @Override
    public void requireSameLayout(RowReader other, boolean aligning) {
        super.requireSameLayout(other, aligning);
        CsvReader table = (CsvReader) other;
        if (table.csv.delimiter() != csv.delimiter()) {
            throw new FileException(table.name() + " is split by " + Delimiters.show(table.csv.delimiter()) + " and "
                    + name() + " by " + Delimiters.show(csv.delimiter())
                    + ". Rows keep their bytes, so convert one of the files first.");
        }
        requireSameColumns(table, aligning);
    }

    /** Fails unless {@code table} has this header's names. With {@code aligning}, its rows then come in their order. */
    public void requireSameColumns(CsvReader table, boolean aligning) {
        for (int column = 0; column < Math.max(names.size(), table.names.size()); column++) {
            if (!table.nameAt(column).equalsIgnoreCase(nameAt(column))) {
                int[] order = table.positionsOf(names);
                if (order != null && aligning) {
                    table.alignment = order;
                    table.alignedNames = names;
                    return;
                }
                throw new FileException(table.scanner.where(table.headerLine) + ", column " + (column + 1)
                        + ": the header has " + table.quotedName(column) + " where " + name() + " has "
                        + quotedName(column)
                        + (order != null
                                ? ". Pass " + OptionName.ALIGN_COLUMNS + " to write all rows in the first file's order."
                                : ". Make the headers agree, or pass " + OptionName.NO_HEADER + " if there are none."));
            }
        }
    }

    /** Where each of {@code wanted} stands in this header, or null unless it has just those names. */
    private int @Nullable [] positionsOf(List<String> wanted) {
        Map<String, Queue<Integer>> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (int column = 0; column < names.size(); column++) {
            positions
                    .computeIfAbsent(names.get(column), name -> new ArrayDeque<>())
                    .add(column);
        }
        int[] order = new int[wanted.size()];
        for (int column = 0; column < order.length; column++) {
            Queue<Integer> left = positions.get(wanted.get(column));
            if (left == null || left.isEmpty()) {
                return null;
            }
            order[column] = left.remove();
        }
        return order.length == names.size() ? order : null;
    }

    @Override
    public String describe() {
        return describeDelimiter() + (names.isEmpty() ? ", with no header" : ", with the columns " + Names.list(names));
    }

    /** As {@link #describe}, without the columns. */
    public String describeDelimiter() {
        return super.describe() + ", split by " + Delimiters.show(csv.delimiter());
    }

    private String quotedName(int column) {
        return column < names.size() ? Texts.quote(names.get(column)) : "no column";
    }

    private String nameAt(int column) {
        return column < names.size() ? names.get(column) : "";
    }

    /** A column as messages give it: its name in quotes, or else its position. */
    public String columnName(int column) {
        return columnName(alignedNames, column);
    }

    private static String columnName(List<String> names, int column) {
        boolean named = column < names.size() && !names.get(column).isEmpty();
        return named ? Texts.quote(names.get(column)) : String.valueOf(column + 1);
    }

    /** The header's names, trimmed. There are none if the file has no header. */
    public List<String> names() {
        return alignedNames;
    }

    /** Whether its values come in the order of another input's columns. */
    public boolean isAligned() {
        return alignment != null;
    }

    /** A name as the header has it, with its quotes. */
    public Span writtenName(int column) {
        return new Span().set(writtenNames.get(column), 0, writtenNames.get(column).length);
    }

    /** The line of a row near the top that has {@code name} among its values, and so may be the real header; or 0. */
    public long lineWith(String name) {
        return checks == null ? 0 : checks.lineWith(name);
    }

    public CsvScanner csv() {
        return csv;
    }

    /** The row's values. Blanks around a value are dropped unless they are inside its quotes. */
    public List<String> values() {
        String[] values = new String[csv.size()];
        for (int column = 0; column < values.length; column++) {
            csv.value(column, span);
            values[column] = decoder().decode(csv.isQuoted(column) ? span : span.trim());
        }
        return Arrays.asList(values);
    }
}
