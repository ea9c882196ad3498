package io.github.ovcsort.files.internal.group;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.columns.KeyPlanner;
import io.github.ovcsort.files.internal.columns.Measures;
import io.github.ovcsort.files.internal.group.Aggregate.Operation;
import io.github.ovcsort.files.internal.input.Inputs;
import io.github.ovcsort.files.internal.input.RecordForm;
import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan.Use;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.output.Dialect;
import io.github.ovcsort.files.internal.output.Header;
import io.github.ovcsort.files.internal.output.Sections;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The records of {@code group}. Each stands for some rows with one key, so the sorter can collapse them early.
 *
 * <pre>
 * payload   = section* columns count      a {@linkplain Sections section} for each aggregate, empty if it has no value
 * section   = [terms] sum | order value   a {@linkplain Sums sum}, counted for a mean; or a section that compares, and the value as written
 * </pre>
 *
 * The columns are those of the key, as they will be printed. A whole line that is only counted is its key, and has none.
 */
final class GroupForm implements RecordForm {
    /** The width in which {@code uniq -c} prints a count. */
    private static final int COUNT_WIDTH = 7;

    private static final int MOST_DIGITS_OF_COUNT = 19;

    /** The units that a sum keeps, as it would be another number without them. */
    private static final String SCALE = "[%\u2030]|[kKMGT]i?B?|bn";

    private final Request request;
    final Dialect dialect;
    private final boolean counts;
    private final List<Aggregate> aggregates = new ArrayList<>();
    private final boolean wholeLines;

    /** Whether all rows make one group. */
    final boolean wholeFile;

    private final KeyPlan plan;

    /** What stands before each key, each aggregate and then the count. */
    private final List<byte[]> leads = new ArrayList<>();

    /** Those of the first input, which know where its columns are. */
    private @Nullable RowKeys firstKeys;

    GroupForm(Request request, boolean counts, List<Aggregate> asked, Inputs inputs) {
        RowReader first = inputs.first();
        this.request = request;
        this.dialect = new Dialect(request, first);
        this.counts = counts;
        KeyPlanner planner = inputs.planner();
        for (Aggregate aggregate : asked) {
            planner.measured(aggregate.column()).forEach(column -> add(aggregate.operation(), column));
        }
        this.wholeFile = isOfWholeFile(request, asked, first);
        if (wholeFile && !counts && asked.isEmpty()) {
            throw new OptionException("Nothing says what makes a group in " + first.name() + ". Name a column with "
                    + OptionName.KEY + ".");
        }
        boolean byLine = request.keys.isEmpty() && !wholeFile;
        if (byLine) {
            planner.remarkOnSeparatorWithoutKeys();
        }
        this.wholeLines = byLine && request.ordering.locale() == null && !request.ordering.zeroEnded();
        this.plan = wholeLines
                ? KeyPlan.of(List.of())
                : inputs.sample((byLine
                                ? planner.forMatchingLines()
                                : planner.forMatching(request.keys, Use.GROUP, KeyPlan.Rest.ARRIVAL))
                        .measuring(aggregates.stream().map(Aggregate::column).toList()));
        findLeads();
    }

    /** Plain lines that are only counted are their own keys, as for {@code uniq -c}. */
    static boolean isOfWholeFile(Request request, List<Aggregate> aggregates, RowReader first) {
        return request.keys.isEmpty() && !(first.format() == Format.LINES && aggregates.isEmpty());
    }

    private void add(Operation operation, ColumnKey column) {
        boolean sum = operation.adds();
        if (column.descending()
                || column.nullsFirst()
                || (sum && column.type() != ValueType.UNTYPED && column.type() != ValueType.NUMBER)) {
            throw new OptionException(column.option() + " cannot take " + Texts.quote(column.written()) + ". "
                    + (sum ? "It adds up numbers: name the column alone." : "Name the column, with a type at most."));
        }
        aggregates.add(new Aggregate(operation, sum ? asNumber(column) : column));
    }

    private static ColumnKey asNumber(ColumnKey column) {
        return column.with(column.column(), ValueType.NUMBER, false, column.ignoreCase());
    }

    private void findLeads() {
        Set<String> names = new HashSet<>();
        int first = wholeFile && counts && dialect.format != Format.LINES
                ? plan.keys().size()
                : 0;
        for (int i = 0; i <= plan.keys().size(); i++) {
            ByteSink lead = new ByteSink();
            if (dialect.format != Format.JSONL) {
                lead.write(new byte[] {dialect.separator}, 0, i == first ? 0 : 1);
            } else {
                String name = i == plan.keys().size()
                        ? "count"
                        : prefixOf(i) + JsonPath.of(plan.keys().get(i).column()).label();
                lead.writeByte(i == first ? '{' : ',');
                Dialect.write(dialect.memberName(name + Header.claim(name, names)), lead);
            }
            leads.add(Arrays.copyOf(lead.array(), lead.size()));
        }
    }

    private String prefixOf(int key) {
        return key < plan.compared()
                ? ""
                : aggregates.get(key - plan.compared()).operation().word() + "_";
    }

    @Override
    public KeyPlan plan() {
        return plan;
    }

    @Override
    public boolean alignsColumns() {
        return true;
    }

    Collapse collapse(RecordLimit limit) {
        return aggregates.isEmpty() ? Collapse.ADD_COUNTS : new GroupCombiner(aggregates, limit);
    }

    static long countOf(RecordView record) {
        return Bytes.getLong(record.bytes, record.end - Long.BYTES);
    }

    @Override
    public Payload newPayload(RowReader reader, RowKeys keys) {
        if (firstKeys == null) {
            firstKeys = keys;
        }
        Measures measures = new Measures(reader, keys, request.rules);
        Span value = new Span();
        int compared = plan.compared();
        return (sink, keyStart, hasNull) -> {
            for (int i = 0; i < aggregates.size(); i++) {
                int opened = Sections.open(sink);
                if (aggregates.get(i).operation().adds()) {
                    writeTerm(measures, compared + i, aggregates.get(i).operation(), sink);
                } else {
                    writeExtreme(measures, compared + i, keys.raw(compared + i, value), sink);
                }
                Sections.close(sink, opened);
            }
            for (int key = 0; key < compared; key++) {
                Dialect.write(leads.get(key), sink);
                if (keys.raw(key, value).isEmpty() && dialect.format == Format.JSONL) {
                    sink.writeAscii("null");
                }
                Dialect.write(value, sink);
            }
            sink.writeLong(1);
        };
    }

    private static void writeTerm(Measures measures, int key, Operation operation, ByteSink sink) {
        Span number = measures.number(key);
        if (number != null && operation == Operation.MEAN) {
            sink.writeLong(1);
        }
        if (number != null && !Sums.writePlain(number, measures.point(key), sink)) {
            Sums.write(measures.decimal(key), sink);
        }
    }

    private static void writeExtreme(Measures measures, int key, Span written, ByteSink sink) {
        int start = sink.size();
        int opened = Sections.open(sink);
        if (measures.writeOrder(key, sink)) {
            Sections.close(sink, opened);
            Dialect.write(written, sink);
        } else {
            sink.setSize(start);
        }
    }

    /** The record of a group that has no rows. */
    RecordView emptyGroup() {
        byte[] zeros = new byte[aggregates.size() * Integer.BYTES + Long.BYTES];
        RecordView record = new RecordView();
        record.moveTo(zeros, 0, 0, zeros.length);
        return record;
    }

    byte[] top() {
        Header header = new Header(dialect);
        if (dialect.model instanceof CsvReader table && !table.names().isEmpty()) {
            for (int key = 0; key <= plan.keys().size(); key++) {
                if (counts && key == plan.compared()) {
                    header.add("count");
                }
                if (key < plan.keys().size()) {
                    header.derive(table, requireNonNull(firstKeys).firstColumn(key), prefixOf(key), "");
                }
            }
        }
        return header.top();
    }

    @Override
    public int addedBytes() {
        return leads.stream()
                .mapToInt(lead -> lead.length + MOST_DIGITS_OF_COUNT)
                .sum();
    }

    @Override
    public Printer newPrinter() {
        byte[] lineEnd = wholeLines ? new byte[] {'\n'} : dialect.lineEnd();
        byte[][] scales = new byte[aggregates.size()][];
        for (int i = 0; i < scales.length; i++) {
            String unit = firstKeys == null
                    ? ""
                    : firstKeys.encoder(plan.compared() + i).unit();
            scales[i] = (!unit.isEmpty() && unit.matches(SCALE) ? unit : "").getBytes(UTF_8);
        }
        return (record, sink) -> {
            print(record, scales, sink);
            Dialect.write(lineEnd, sink);
        };
    }

    private void print(RecordView record, byte[][] scales, ByteSink sink) {
        int start = sink.size();
        if (counts && dialect.format == Format.LINES) {
            writeCount(countOf(record), COUNT_WIDTH, sink);
            sink.writeByte(' ');
        }
        int columns = record.keyEnd;
        for (int i = 0; i < aggregates.size(); i++) {
            columns = Sections.to(record.bytes, columns);
        }
        if (wholeLines) {
            sink.write(record.bytes, record.keyStart, record.keyLength());
        }
        sink.write(record.bytes, columns, record.end - Long.BYTES - columns);
        if (counts && dialect.format != Format.LINES) {
            Dialect.write(leads.get(plan.keys().size()), sink);
            writeCount(countOf(record), 1, sink);
        }
        for (int i = 0, at = record.keyEnd; i < aggregates.size(); i++, at = Sections.to(record.bytes, at)) {
            Dialect.write(leads.get(plan.compared() + i), sink);
            printAggregate(
                    aggregates.get(i).operation(),
                    scales[i],
                    record.bytes,
                    Sections.from(at),
                    Sections.to(record.bytes, at),
                    sink);
        }
        if (dialect.format == Format.JSONL) {
            sink.writeByte('}');
        } else if (dialect.format.hasColumns() && sink.size() == start && request.layout.quotes) {
            // An empty line would not be read as a row.
            sink.writeAscii("\"\"");
        }
    }

    private void printAggregate(Operation operation, byte[] scale, byte[] bytes, int from, int to, ByteSink sink) {
        if (from == to) {
            sink.writeAscii(dialect.format == Format.JSONL ? "null" : dialect.blanks ? "-" : "");
        } else if (operation.adds()) {
            boolean comma = request.rules.decimalMark() == KeyRules.DecimalMark.COMMA && dialect.format != Format.JSONL;
            int start = sink.size();
            String quote = dialect.format == Format.JSONL && scale.length > 0 ? "\"" : "";
            sink.writeAscii(quote);
            if (operation == Operation.MEAN) {
                Sums.printMean(bytes, from + Long.BYTES, to, Bytes.getLong(bytes, from), comma ? ',' : '.', sink);
            } else {
                Sums.print(bytes, from, to, comma ? ',' : '.', sink);
            }
            Dialect.write(scale, sink);
            sink.writeAscii(quote);
            dialect.quoteIfSplit(start, sink);
        } else {
            int value = Sections.to(bytes, from);
            sink.write(bytes, value, to - value);
        }
    }

    private static void writeCount(long count, int leastWidth, ByteSink sink) {
        String digits = Long.toString(count);
        for (int width = digits.length(); width < leastWidth; width++) {
            sink.writeByte(' ');
        }
        sink.writeAscii(digits);
    }
}
