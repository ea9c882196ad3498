package io.github.ovcsort.files.internal.columns;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.files.internal.key.ColumnEncoder;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.gnu.FieldEncoder;
import io.github.ovcsort.files.internal.key.gnu.LineBytes;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.syntax.FieldKey;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.value.TextKeys;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import org.jspecify.annotations.Nullable;

/** Keys from the fields of plain lines. Their text compares as bytes unless case or a language is to be heeded. */
final class LineKeys extends RowKeys {
    private final RowReader reader;
    private final KeyPlan plan;
    private final ColumnEncoder[] columns;
    private final FieldKey[] fields;
    private final @Nullable FieldEncoder[] lettered;
    private final int separator;
    private final boolean zeroEnded;
    private final boolean dropsReturn;
    private final boolean matching;
    private final Span line = new Span();
    private final Span value = new Span();
    private final ByteSink restored = new ByteSink();

    /** A bit for each key that no line has had so far. */
    private final Fact<Long> neverSeen;

    LineKeys(RowReader reader, ColumnEncoder[] columns, KeyPlan plan, Fact<Long> neverSeen) {
        super(plan);
        this.reader = reader;
        this.plan = plan;
        this.columns = columns;
        this.neverSeen = neverSeen;
        this.separator = plan.ordering().separator();
        this.zeroEnded = plan.ordering().zeroEnded();
        this.dropsReturn = plan.lines() == KeyPlan.Lines.AS_TEXT;
        this.matching = plan.matching();
        this.fields = new FieldKey[columns.length];
        this.lettered = new FieldEncoder[columns.length];
        for (int i = 0; i < columns.length; i++) {
            fields[i] = requireNonNull(columns[i].key.field());
            if (columns[i].key.type() == ValueType.LETTERS) {
                lettered[i] = new FieldEncoder(fields[i].letters(), plan.ordering(), reader.decoder());
            }
        }
    }

    @Override
    public boolean write(ByteSink sink) {
        readLine();
        boolean hasNull = false;
        for (int i = 0; i < fields.length; i++) {
            FieldEncoder encoder = lettered[i];
            raw(i, value);
            if ((neverSeen.get() & (1L << i)) != 0 && !value.isEmpty()) {
                neverSeen.set(neverSeen.get() & ~(1L << i));
            }
            if (encoder != null) {
                hasNull |= matching && value.isEmpty();
                encoder.write(value, sink);
            } else if (i < compared) {
                hasNull |= columns[i].writeText(
                        columns[i].needsUtf8() ? reader.decoder().toUtf8(value) : value, reader.scanner(), sink);
            }
            endKey(i, sink);
        }
        if (beginRest(sink)) {
            writeLine(sink);
        }
        return hasNull;
    }

    private void readLine() {
        reader.scanner().content(line);
        if (zeroEnded) {
            restored.setSize(0);
            restored.write(line.bytes, line.from, line.length());
            TextInput.swapEnds(restored.array(), 0, restored.size());
            line.set(restored.array(), 0, restored.size());
        } else if (dropsReturn) {
            line.dropReturns();
        }
    }

    private void writeLine(ByteSink sink) {
        if (plan.rest() == KeyPlan.Rest.ROW_REVERSED) {
            LineBytes.write(line, zeroEnded ? 0 : '\n', sink);
            TextKeys.invert(sink, restStart());
        } else {
            Span whole = plan.lines() == KeyPlan.Lines.AS_SAVED ? reader.line() : line;
            sink.write(whole.bytes, whole.from, whole.length());
        }
    }

    @Override
    public Span raw(int key, Span span) {
        span.set(line.bytes, line.from, line.to);
        return fields[key].find(lettered[key] == null ? span.dropReturns() : span, separator);
    }

    @Override
    public ColumnEncoder encoder(int key) {
        return columns[key];
    }

    @Override
    public int firstColumn(int key) {
        return fields[key].firstField() - 1;
    }

    @Override
    public boolean covers(int key, int column) {
        return fields[key].hasWholeFields() && fields[key].covers(column + 1);
    }

    @Override
    public Span text(int key, Span span) {
        return raw(key, span);
    }
}
