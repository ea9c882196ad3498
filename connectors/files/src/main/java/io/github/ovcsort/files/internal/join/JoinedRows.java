package io.github.ovcsort.files.internal.join;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.output.Dialect;
import io.github.ovcsort.files.internal.output.Header;
import io.github.ovcsort.files.internal.output.Sections;
import io.github.ovcsort.files.internal.scan.JsonMembers;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.records.RecordView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts the row of a join together from the records of its {@linkplain JoinSide sides}, once both have been read. */
abstract class JoinedRows {
    /** Ends a name of the right side that the left has too. */
    private static final String SUFFIX = "_right";

    final Dialect dialect;
    final Header header;

    private JoinedRows(Dialect dialect) {
        this.dialect = dialect;
        this.header = new Header(dialect);
    }

    /** Without {@code right}, the rows have only the columns of the left. */
    static JoinedRows of(Dialect dialect, JoinSide left, @Nullable JoinSide right) {
        return dialect.format == Format.JSONL ? new Json(dialect, left, right) : new Columns(dialect, left, right);
    }

    /** One of the two may be missing. */
    abstract void write(@Nullable RecordView left, @Nullable RecordView right, ByteSink sink);

    /** Where the section lies that has one value of the key of a right record. */
    private static int keyOf(RecordView right, int key) {
        int at = JoinSide.textOf(right);
        for (int skipped = 0; skipped <= key; skipped++) {
            at = Sections.to(right.bytes, at);
        }
        return at;
    }

    /** CSV and plain lines. A side that is short or missing gets empty columns. */
    private static final class Columns extends JoinedRows {
        private final RowKeys leftKeys;
        private final int keys;
        private final int fieldsUpToLastKey;
        private final int leftWidth;
        private final int rightWidth;

        Columns(Dialect dialect, JoinSide left, @Nullable JoinSide right) {
            super(dialect);
            this.leftKeys = left.keys();
            this.keys = left.plan().keys().size();
            this.fieldsUpToLastKey =
                    IntStream.range(0, keys).map(leftKeys::firstColumn).max().orElse(0) + 1;
            this.leftWidth = left.width();
            this.rightWidth = right == null ? 0 : right.width();
            if (left.reader instanceof CsvReader table) {
                header.reserve(table.names());
                IntStream.of(left.namedColumns()).forEach(column -> header.keep(table, column));
                if (right != null) {
                    addNames((CsvReader) right.reader, right.namedColumns(), table.names());
                }
            }
        }

        private void addNames(CsvReader table, int[] columns, List<String> leftNames) {
            Set<String> left = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
            left.addAll(leftNames);
            header.reserve(table.names());
            for (int column : columns) {
                String name = table.names().get(column);
                if (left.contains(name) && !name.isEmpty()) {
                    header.derive(table, column, "", SUFFIX);
                } else {
                    header.keep(table, column);
                }
            }
        }

        @Override
        void write(@Nullable RecordView left, @Nullable RecordView right, ByteSink sink) {
            if (left != null) {
                Sections.copy(left.bytes, JoinSide.textOf(left), sink);
                dialect.pad(leftWidth - JoinSide.columnsOf(left), sink);
            } else {
                writeKeyAsLeft(requireNonNull(right), sink);
            }
            if (right != null) {
                Sections.copy(right.bytes, JoinSide.textOf(right), sink);
            }
            dialect.pad(rightWidth - (right == null ? 0 : JoinSide.columnsOf(right)), sink);
        }

        /** Between blanks an empty field would vanish, so each one before a key is written as a dash. */
        private void writeKeyAsLeft(RecordView right, ByteSink sink) {
            int width = dialect.blanks ? fieldsUpToLastKey : leftWidth;
            for (int column = 0; column < width; column++) {
                if (column > 0) {
                    sink.writeByte(dialect.separator);
                }
                int key = 0;
                while (key < keys && leftKeys.firstColumn(key) != column) {
                    key++;
                }
                int start = sink.size();
                if (key < keys) {
                    Sections.copy(right.bytes, keyOf(right, key), sink);
                    while (column + 1 < width && leftKeys.covers(key, column + 1)) {
                        column++;
                    }
                }
                if (dialect.blanks && sink.size() == start) {
                    sink.writeByte('-');
                }
            }
        }
    }

    /** A member has the same name in every row, whichever side is missing from it. */
    private static final class Json extends JoinedRows {
        private final Map<String, byte[]> renamed = new HashMap<>();

        /** For each key, its name in a row without a left side; or null where the right row keeps it, nested. */
        private final List<byte @Nullable []> keyNames = new ArrayList<>();

        private final JsonMembers members = new JsonMembers();
        private final RecentNames recentNames = new RecentNames();

        /** What each of the recent names becomes, or null if it stays. */
        private final List<byte @Nullable []> recentRenamed = new ArrayList<>();

        Json(Dialect dialect, JoinSide left, @Nullable JoinSide right) {
            super(dialect);
            if (right == null) {
                return;
            }
            Set<String> taken = new HashSet<>(left.names);
            taken.addAll(right.names);
            for (String name : new TreeSet<>(right.names)) {
                if (left.names.contains(name)) {
                    renamed.put(name, dialect.memberName(name + SUFFIX + Header.claim(name + SUFFIX, taken)));
                }
            }
            for (int key = 0; key < left.plan().keys().size(); key++) {
                JsonPath ofLeft = JsonPath.of(left.plan().keys().get(key).column());
                JsonPath ofRight = JsonPath.of(right.plan().keys().get(key).column());
                String name = !ofLeft.isNested()
                        ? spelling(ofLeft.label(), left.names)
                        : ofRight.isNested() ? null : ofRight.label() + Header.claim(ofRight.label(), taken);
                keyNames.add(name == null ? null : dialect.memberName(name));
            }
        }

        private static String spelling(String name, Set<String> names) {
            return names.contains(name)
                    ? name
                    : names.stream()
                            .filter(name::equalsIgnoreCase)
                            .sorted()
                            .findFirst()
                            .orElse(name);
        }

        @Override
        void write(@Nullable RecordView left, @Nullable RecordView right, ByteSink sink) {
            // Every member is written after a comma, and the first of those becomes the brace.
            int start = sink.size();
            if (left != null && JoinSide.columnsOf(left) > 0) {
                sink.writeByte(',');
                Sections.copy(left.bytes, JoinSide.textOf(left), sink);
            }
            if (right != null) {
                if (left == null) {
                    writeKeyAsLeft(right, sink);
                }
                writeRight(right.bytes, JoinSide.textOf(right), sink);
            }
            if (sink.size() == start) {
                sink.writeByte(',');
            }
            sink.array()[start] = '{';
            sink.writeByte('}');
        }

        private void writeKeyAsLeft(RecordView right, ByteSink sink) {
            for (int key = 0; key < keyNames.size(); key++) {
                byte[] name = keyNames.get(key);
                int value = keyOf(right, key);
                if (name != null && Sections.to(right.bytes, value) > Sections.from(value)) {
                    sink.writeByte(',');
                    Dialect.write(name, sink);
                    Sections.copy(right.bytes, value, sink);
                }
            }
        }

        private void writeRight(byte[] bytes, int text, ByteSink sink) {
            int copied = Sections.from(text);
            int end = Sections.to(bytes, text);
            members.openMembers(bytes, copied, end);
            for (int place = 0; !renamed.isEmpty() && members.next(); place++) {
                if (place == recentRenamed.size()) {
                    recentRenamed.add(null);
                }
                if (recentNames.isNew(place, members.name)) {
                    recentRenamed.set(place, renamed.get(members.plainName()));
                }
                byte[] name = recentRenamed.get(place);
                if (name != null) {
                    sink.write(bytes, copied, members.name.from - copied);
                    Dialect.write(name, sink);
                    copied = members.value.from;
                }
            }
            sink.write(bytes, copied, end - copied);
        }
    }
}
