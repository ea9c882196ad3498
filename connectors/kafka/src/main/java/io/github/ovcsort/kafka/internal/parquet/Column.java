package io.github.ovcsort.kafka.internal.parquet;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Field;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A column or a group of columns, which widens until it can hold the values of every version of a schema. One that the
 * chain's earlier files have is fixed: readers take the files together, so it keeps its name and its type.
 */
final class Column {
    /** Spark reads no finer times. */
    static final int MICROS = 6;

    /** Spark refuses a decimal with more, and DuckDB reads it as a double. */
    private static final int MOST_DIGITS = 38;

    /** Where a decimal must lose digits, it keeps some before its point. */
    private static final int MOST_DECIMALS = 30;

    private static final String EARLIER_FILES = "the chain's earlier files";
    private static final int MOST_COLUMNS = 10_000;
    private static final int LONG_DIGITS = 19;

    Kind kind = Kind.NULL;
    int precision;
    int scale;

    /** By the latest version, unless it is fixed. */
    String name;

    /** The latest version of the field, whose fallback goes to the records that lack it. */
    @Nullable
    Field field;

    List<Column> children = new ArrayList<>();

    /** All that any version has known the field by. */
    final Set<String> identities = new HashSet<>();

    /** The same for its type. */
    Set<String> typeNames = new LinkedHashSet<>();

    /** The names that some version has given up. They tell which version is the later where ids do not. */
    private final Set<String> formerNames = new HashSet<>();

    private boolean fixed;

    /** The way to it, for messages. */
    private String path = "";

    /** The schema that has given it its kind. */
    private String origin = "";

    Column(String name) {
        this.name = name;
    }

    static Column fixed(String name, Kind kind) {
        Column column = new Column(name);
        column.kind = kind;
        column.fixed = true;
        column.origin = EARLIER_FILES;
        column.identities.add(name);
        return column;
    }

    /** The merging of one schema into the columns. */
    private static final class Merge {
        final String schema;
        final Set<ValueType> enclosing = new HashSet<>();
        int columns;

        Merge(String schema) {
            this.schema = schema;
        }
    }

    /** @throws TopicException if the type contradicts an earlier one */
    void absorb(ValueType type, String schema) {
        absorb(type, "", new Merge(schema));
    }

    private void absorb(ValueType type, String path, Merge merge) {
        if (++merge.columns > MOST_COLUMNS) {
            throw new TopicException("As Parquet, " + merge.schema + " would have over " + Sizes.count(MOST_COLUMNS)
                    + " columns. Export to JSON Lines instead.");
        }
        this.path = path;
        if (type.kind == Kind.NULL || kind == Kind.JSON) {
            return;
        }
        // Columns cannot nest without end, so a record within itself is stored as JSON.
        if (type.kind == Kind.JSON || merge.enclosing.contains(type)) {
            if (fixed) {
                throw typeConflict(ValueType.of(Kind.JSON), merge.schema);
            }
            kind = Kind.JSON;
            precision = 0;
            scale = 0;
            children.clear();
            return;
        }
        if (type.kind == Kind.UNION && kind != Kind.UNION && kind != Kind.NULL && !fixed) {
            becomeBranch();
        }
        ValueType whole = kind == Kind.UNION ? asUnion(type) : type;
        widen(whole, merge.schema);
        merge.enclosing.add(whole);
        Set<Column> taken = new HashSet<>();
        for (Field part : whole.fields) {
            String place = path.isEmpty() ? part.name() : path + "." + part.name();
            Column child = childFor(part, place, merge.schema);
            if (!taken.add(child)) {
                throw conflict(
                        child.origin,
                        merge.schema,
                        Texts.quote(place) + " and " + Texts.quote(child.name) + " are one field in the first");
            }
            child.adopt(part);
            child.absorb(part.type(), place, merge);
        }
        merge.enclosing.remove(whole);
        requireDistinctNames(taken, merge.schema);
    }

    private void adopt(Field part) {
        if (!fixed && !formerNames.contains(part.name())) {
            name = part.name();
        }
        field = part;
        identities.add(part.name());
        identities.addAll(part.aliases());
        formerNames.addAll(part.aliases());
    }

    /** Readers ignore letter case, and would answer a query for either field from one of the two columns. */
    private void requireDistinctNames(Set<Column> inVersion, String schema) {
        for (Column absent : children) {
            if (inVersion.contains(absent)) {
                continue;
            }
            for (Column present : children) {
                if (inVersion.contains(present) && present.name.equalsIgnoreCase(absent.name)) {
                    throw conflict(
                            absent.origin,
                            schema,
                            Texts.quote(absent.name) + " in the first and " + present.describe()
                                    + " in the second differ only in letter case");
                }
            }
        }
    }

    /** The type itself, or a union with it as its only branch. */
    static ValueType asUnion(ValueType type) {
        return type.kind == Kind.UNION ? type : ValueType.of(Kind.UNION).with(type.name(), type);
    }

    /** Turns into a union, whose one branch is what this column has been. */
    private void becomeBranch() {
        Column branch = new Column(typeNames.iterator().next());
        branch.identities.addAll(typeNames);
        branch.kind = kind;
        branch.precision = precision;
        branch.scale = scale;
        branch.children = children;
        branch.typeNames = typeNames;
        branch.origin = origin;
        kind = Kind.UNION;
        children = new ArrayList<>(List.of(branch));
        typeNames = new LinkedHashSet<>();
    }

    /** A fixed column stays as it is, and each value is tried against it as it is written. */
    private void widen(ValueType type, String schema) {
        Kind both = kind == Kind.NULL ? type.kind : common(kind, type.kind);
        if (both == null || (kind == Kind.RECORD && Collections.disjoint(typeNames, type.names))) {
            throw typeConflict(type, schema);
        }
        typeNames.addAll(type.names);
        if (fixed) {
            return;
        }
        if (both == Kind.DECIMAL) {
            int wholeDigits =
                    Math.max(wholeDigits(kind, precision, scale), wholeDigits(type.kind, type.precision, type.scale));
            precision = wholeDigits + Math.max(scale, type.scale);
        }
        scale = Math.max(scale, type.scale);
        origin = kind == Kind.NULL ? schema : origin;
        kind = both;
    }

    private TopicException typeConflict(ValueType type, String schema) {
        return conflict(
                origin,
                schema,
                describe() + " has the type "
                        + Texts.escape(typeNames.iterator().next()) + " in the first, and " + Texts.escape(type.name())
                        + " in the second");
    }

    private static int wholeDigits(Kind kind, int precision, int scale) {
        return kind == Kind.INT || kind == Kind.LONG ? LONG_DIGITS : precision - scale;
    }

    /** The kind that holds both, where Avro or Protobuf lets one become the other, and otherwise null. */
    private static @Nullable Kind common(Kind one, Kind other) {
        Set<Kind> both = EnumSet.of(one, other);
        if (one == other) {
            return one;
        }
        if (EnumSet.of(Kind.INT, Kind.LONG).containsAll(both)) {
            return Kind.LONG;
        }
        if (EnumSet.of(Kind.INT, Kind.LONG, Kind.FLOAT, Kind.DOUBLE).containsAll(both)) {
            return Kind.DOUBLE;
        }
        if (EnumSet.of(Kind.INT, Kind.LONG, Kind.DECIMAL).containsAll(both)) {
            return Kind.DECIMAL;
        }
        return both.equals(EnumSet.of(Kind.TEXT, Kind.BYTES)) ? Kind.BYTES : null;
    }

    private Column childFor(Field part, String place, String schema) {
        List<Column> matches =
                children.stream().filter(child -> child.holds(part)).toList();
        if (matches.size() > 1) {
            throw conflict(
                    matches.get(0).origin,
                    schema,
                    Texts.quote(place) + " in the second stands for both " + Texts.quote(matches.get(0).name) + " and "
                            + Texts.quote(matches.get(1).name));
        }
        if (matches.isEmpty()) {
            children.add(new Column(part.name()));
            return children.get(children.size() - 1);
        }
        return matches.get(0);
    }

    boolean holds(Field part) {
        return identities.contains(part.name()) || !Collections.disjoint(identities, part.aliases());
    }

    /** Parquet has neither an empty group nor a column without a type. */
    boolean isStoredAsJson() {
        return kind == Kind.JSON || kind == Kind.NULL || (kind == Kind.RECORD && children.isEmpty());
    }

    int storedPrecision() {
        return Math.min(precision, MOST_DIGITS);
    }

    /** For a time, the digits of its seconds. */
    int storedScale() {
        return kind != Kind.DECIMAL
                ? Math.min(scale, MICROS)
                : precision > MOST_DIGITS ? Math.min(scale, MOST_DECIMALS) : scale;
    }

    String storedTypeName() {
        return switch (kind) {
            case DECIMAL -> "decimal(" + storedPrecision() + "," + storedScale() + ")";
            case TIMESTAMP, LOCAL_TIMESTAMP -> storedScale() == MICROS ? "timestamp-micros" : "timestamp-millis";
            default -> kind.name().toLowerCase(Locale.ROOT);
        };
    }

    String describe() {
        return path.isEmpty() ? "the value" : Texts.quote(path);
    }

    /** In the order of the file's schema. */
    Stream<Column> leaves() {
        return children.isEmpty() ? Stream.of(this) : children.stream().flatMap(Column::leaves);
    }

    /** The column with one value in each row that these names lead to, if there is one. */
    @Nullable
    Column leafAt(List<String> names) {
        if (names.isEmpty() || kind != Kind.RECORD) {
            return names.isEmpty() && children.isEmpty() && !isStoredAsJson() ? this : null;
        }
        return Stream.concat(
                        children.stream().filter(child -> child.identities.contains(names.get(0))),
                        children.stream().filter(child -> child.name.equalsIgnoreCase(names.get(0))))
                .findFirst()
                .map(child -> child.leafAt(names.subList(1, names.size())))
                .orElse(null);
    }

    private static TopicException conflict(String first, String second, String reason) {
        return new TopicException("The values of " + first + " and " + second + " do not fit one Parquet schema: "
                + reason + ". " + remedy(first.equals(EARLIER_FILES)));
    }

    /** What to do about versions that cannot share their columns. */
    static String remedy(boolean inChain) {
        return inChain
                ? "Start a new chain in another directory, without " + ExportOption.AFTER + "."
                : "Export them apart, with " + ExportOption.FROM + " and " + ExportOption.TO + ", or to JSON Lines.";
    }
}
