package io.github.ovcsort.files.internal.diff;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.output.Dialect;
import io.github.ovcsort.files.internal.output.Header;
import io.github.ovcsort.files.internal.scan.JsonMembers;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.sort.TwoInputs;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * The records of one side of a diff. After its columns, a key has all the row's values, in a form that does not depend on how
 * they are spelled. So equal rows meet.
 *
 * <pre>
 * payload = side [columns position] text       one byte; with -k, four and eight
 * </pre>
 *
 * {@code columns} is the length of the key before the whole row, and {@code position} grows with each row of the input. The
 * text is what follows the change in a row of the result. A plain line has none, as it ends its own key.
 */
final class DiffSide implements TwoInputs.Side {
    static final byte OLD = 0;
    static final byte NEW = 1;
    static final String CHANGE = "change";
    private static final byte[] CHANGE_BYTES = CHANGE.getBytes(US_ASCII);

    private final byte side;
    private final KeyPlan plan;
    private final Dialect dialect;

    DiffSide(byte side, KeyPlan plan, Dialect dialect) {
        this.side = side;
        this.plan = plan;
        this.dialect = dialect;
    }

    @Override
    public KeyPlan plan() {
        return plan;
    }

    @Override
    public Payload newPayload(RowReader reader, RowKeys keys) {
        Span row = new Span();
        JsonMembers members = new JsonMembers();
        boolean keyed = !plan.keys().isEmpty();
        return (sink, keyStart, hasNull) -> {
            sink.writeByte(side);
            if (keyed) {
                sink.writeInt(keys.restStart() - keyStart);
                sink.writeLong(reader.scanner().bytesScanned());
            }
            reader.requireText();
            if (reader instanceof CsvReader table) {
                dialect.writeCells(table, table.csv().size(), row, sink);
            } else if (reader.format() == Format.JSONL) {
                writeJson(reader.content(row).trim(), members, sink);
            }
        };
    }

    /** Writes an object or an array from after its opening bracket. Any other value becomes the member {@code value}. */
    private void writeJson(Span row, JsonMembers members, ByteSink sink) {
        byte first = row.bytes[row.from];
        if (first != '{' && first != '[') {
            sink.writeAscii(",\"value\":");
            Dialect.write(row, sink);
            sink.writeByte('}');
            return;
        }
        members.open(row);
        int copied = row.from + 1;
        for (boolean isFirst = true; members.next(); isFirst = false) {
            if (isFirst) {
                sink.writeByte(',');
            }
            if (first == '{' && isNamedChange(members)) {
                sink.write(row.bytes, copied, members.name.from - copied);
                Dialect.write(dialect.memberName(CHANGE + Header.claim(CHANGE, namesIn(row))), sink);
                copied = members.value.from;
            }
        }
        sink.write(row.bytes, copied, row.to - copied);
    }

    private static boolean isNamedChange(JsonMembers members) {
        Span name = members.name;
        return name.contains('\\')
                ? members.plainName().equals(CHANGE)
                : Arrays.equals(name.bytes, name.from + 1, name.to - 1, CHANGE_BYTES, 0, CHANGE_BYTES.length);
    }

    private static Set<String> namesIn(Span object) {
        Set<String> names = new HashSet<>();
        JsonMembers members = new JsonMembers();
        for (members.open(object); members.next(); ) {
            names.add(members.plainName());
        }
        return names;
    }
}
