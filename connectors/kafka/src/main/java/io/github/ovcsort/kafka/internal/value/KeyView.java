package io.github.ovcsort.kafka.internal.value;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.kafka.internal.value.JsonValues.Writer;
import io.github.ovcsort.kafka.internal.value.ValueType.Field;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes, for the values of one type, the JSON that their keys are read from. It has only the keys' fields, under the
 * names that the keys use. Where a key has no type of its own, a value whose usual JSON would not sort as the value does
 * gets one that will: {@code "…00.001Z"} would come before {@code "…00Z"}, so a time becomes a number.
 */
public final class KeyView {
    /** The kinds that are written in another way than in an export. Each can be compared only with itself. */
    public static final Set<Kind> RECAST =
            EnumSet.of(Kind.BYTES, Kind.DATE, Kind.TIME, Kind.TIMESTAMP, Kind.LOCAL_TIMESTAMP, Kind.DURATION);

    /** A record on a key's way, and the field that the key goes on to, if it has that. */
    public record Step(
            KeyPath key,
            int depth,
            ValueType record,
            @Nullable Field field) {}

    /** The type at the end of a key's way. */
    public record End(KeyPath key, ValueType type) {}

    public final List<Step> steps = new ArrayList<>();
    public final List<End> ends = new ArrayList<>();

    private final Writer writer;

    public KeyView(ValueType type, List<KeyPath> keys) {
        this.writer = of(type, keys, 0);
    }

    public void write(@Nullable Object value, ByteSink sink) {
        JsonValues.write(writer, value, sink);
    }

    /** Where a key that has an {@link End} lies in a value's own JSON. */
    public String pointerTo(KeyPath key) {
        if (key.isPointer()) {
            return key.column();
        }
        for (Step step : steps) {
            if (step.key.equals(key) && step.field != null) {
                return "/" + step.field.name().replace("~", "~0").replace("/", "~1");
            }
        }
        // The value is an array, in which such a key counts from 1.
        return "/" + (JsonPath.number(key.column()) - 1);
    }

    private Writer of(ValueType type, List<KeyPath> keys, int depth) {
        if (type.kind == Kind.UNION) {
            List<Writer> branches = type.fields.stream()
                    .map(branch -> of(branch.type(), keys, depth))
                    .toList();
            return (value, sink) -> {
                @Nullable Object[] values = (Object[]) value;
                int branch = ValueType.branchOf(values);
                JsonValues.write(branches.get(branch), values[branch], sink);
            };
        }
        List<KeyPath> ending =
                keys.stream().filter(key -> key.steps().size() == depth).toList();
        if (!ending.isEmpty()) {
            ending.forEach(key -> ends.add(new End(key, type)));
            return ending.stream().anyMatch(KeyPath::untyped) ? sortable(type) : JsonValues.writerOf(type);
        }
        return switch (type.kind) {
            case RECORD -> record(type, keys, depth);
            case LIST -> {
                Writer element = of(type.typeOf(0), keys, depth + 1);
                yield (list, sink) -> JsonValues.writeList(element, (List<?>) list, sink);
            }
            case MAP -> {
                Writer values = of(type.typeOf(1), keys, depth + 1);
                yield (map, sink) -> JsonValues.writeMap(values, (Map<?, ?>) map, sink);
            }
            default -> JsonValues.writerOf(type);
        };
    }

    private record Member(String name, int index, Writer writer) {}

    private Writer record(ValueType type, List<KeyPath> keys, int depth) {
        Map<String, List<KeyPath>> byName =
                keys.stream().collect(groupingBy(key -> key.steps().get(depth), LinkedHashMap::new, toList()));
        List<Member> members = new ArrayList<>();
        byName.forEach((name, sharing) -> {
            Field field = sharing.get(0).fieldOf(type, depth);
            sharing.forEach(key -> steps.add(new Step(key, depth, type, field)));
            if (field != null) {
                members.add(new Member(name, type.fields.indexOf(field), of(field.type(), sharing, depth + 1)));
            }
        });
        if (depth == 0 && members.size() < byName.size()) {
            // The error for a misspelt key lists the fields that there are.
            type.fields.stream()
                    .filter(field -> !byName.containsKey(field.name()))
                    .forEach(field -> members.add(new Member(field.name(), 0, (any, sink) -> sink.writeAscii("null"))));
        }
        return (record, sink) -> {
            @Nullable Object[] values = (Object[]) record;
            sink.writeByte('{');
            for (int i = 0; i < members.size(); i++) {
                Member member = members.get(i);
                JsonValues.writeName(member.name, i, sink);
                JsonValues.write(member.writer, values[member.index], sink);
            }
            sink.writeByte('}');
        };
    }

    private static Writer sortable(ValueType type) {
        return switch (type.kind) {
            case TIMESTAMP, LOCAL_TIMESTAMP ->
                (time, sink) -> sink.writeAscii(secondsOf((Instant) time).toPlainString());
            case DURATION ->
                (span, sink) ->
                        sink.writeAscii(JsonValues.secondsOf((Duration) span).toPlainString());
            case DATE -> (date, sink) -> sink.writeAscii(Long.toString(((LocalDate) date).toEpochDay()));
            case TIME -> (time, sink) -> sink.writeAscii(Long.toString(((LocalTime) time).toNanoOfDay()));
            // The letter keeps them from being empty, and from looking like a number.
            case BYTES ->
                (bytes, sink) -> sink.writeAscii("\"x" + HexFormat.of().formatHex((byte[]) bytes) + '"');
            case FLOAT, DOUBLE -> (number, sink) -> writeFloating(type, (Number) number, sink);
            default -> JsonValues.writerOf(type);
        };
    }

    /** What stands for a time in the keys' JSON. */
    public static BigDecimal secondsOf(Instant time) {
        return JsonValues.secondsOf(Duration.ofSeconds(time.getEpochSecond(), time.getNano()));
    }

    /** The infinities become numbers beyond any double, and NaN a greater one still, as in DuckDB and Spark. */
    private static void writeFloating(ValueType type, Number number, ByteSink sink) {
        double value = number.doubleValue();
        if (Double.isFinite(value)) {
            JsonValues.write(type, number, sink);
        } else {
            sink.writeAscii(Double.isNaN(value) ? "2e400" : value > 0 ? "1e400" : "-1e400");
        }
    }
}
