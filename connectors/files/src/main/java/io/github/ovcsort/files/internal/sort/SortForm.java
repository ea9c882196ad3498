package io.github.ovcsort.files.internal.sort;

import io.github.ovcsort.files.internal.input.Inputs;
import io.github.ovcsort.files.internal.input.RecordForm;
import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.gnu.LineBytes;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.RecordView;
import org.jspecify.annotations.Nullable;

/**
 * The records of a sort. Under GNU sort's flags a line mostly ends its own key, as the last resort. It is then not stored
 * again: the payload says where in the key it starts.
 */
final class SortForm implements RecordForm {
    private final KeyPlan plan;
    private final boolean lineInKey;

    SortForm(Request request, Inputs inputs) {
        this.plan = inputs.sample(inputs.planner().forSorting(request.groups, request.keys, request.keep != null));
        this.lineInKey = plan.rest() != KeyPlan.Rest.ARRIVAL && !plan.ordering().zeroEnded();
    }

    @Override
    public KeyPlan plan() {
        return plan;
    }

    @Override
    public @Nullable Payload newPayload(RowReader reader, RowKeys keys) {
        if (plan.lines() != KeyPlan.Lines.AS_BYTES) {
            return null;
        }
        if (lineInKey) {
            return (sink, keyStart, hasNull) -> sink.writeVarLong((long) keys.restStart() - keyStart);
        }
        Span line = new Span();
        return (sink, keyStart, hasNull) -> {
            reader.scanner().content(line);
            sink.write(line.bytes, line.from, line.length());
        };
    }

    @Override
    public @Nullable Printer newPrinter() {
        return plan.lines() == KeyPlan.Lines.AS_BYTES ? this::print : null;
    }

    private void print(RecordView record, ByteSink sink) {
        if (!lineInKey) {
            sink.write(record.bytes, record.keyEnd, record.end - record.keyEnd);
        } else if (plan.rest() == KeyPlan.Rest.ROW) {
            int start = lineStart(record);
            sink.write(record.bytes, start, record.keyEnd - start);
        } else {
            LineBytes.restoreInverted(record.bytes, lineStart(record), record.keyEnd, sink);
        }
        sink.writeByte('\n');
    }

    private static int lineStart(RecordView record) {
        int offset = 0;
        for (int at = record.end - 1; at >= record.keyEnd; at--) {
            offset = (offset << 7) | (record.bytes[at] & 0x7F);
        }
        return record.keyStart + offset;
    }
}
