package io.github.ovcsort.kafka.internal.parquet;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.math.BigInteger;
import java.util.function.BiFunction;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Gives columns Parquet types that both DuckDB and Spark read. All but a map's key are optional, so that files of different days go together. */
final class ColumnTypes {
    static final int INT32_DIGITS = 9;
    static final int INT64_DIGITS = 18;

    /** The names of the repeated groups within a list and a map. */
    static final String LIST = "list";

    static final String ENTRIES = "key_value";

    private ColumnTypes() {}

    static MessageType messageOf(Column root) {
        return new MessageType("record", childrenOf(root));
    }

    private static Type[] childrenOf(Column group) {
        return group.children.stream()
                .map(child -> typeOf(
                        child,
                        group.kind == Kind.MAP && child.name.equals("key") ? Repetition.REQUIRED : Repetition.OPTIONAL))
                .toArray(Type[]::new);
    }

    private static Type typeOf(Column column, Repetition repetition) {
        BiFunction<PrimitiveTypeName, @Nullable LogicalTypeAnnotation, Type> leaf = (stored, meaning) ->
                Types.primitive(stored, repetition).as(meaning).named(column.name);
        return switch (column.isStoredAsJson() ? Kind.JSON : column.kind) {
            case BOOLEAN -> leaf.apply(PrimitiveTypeName.BOOLEAN, null);
            case INT -> leaf.apply(INT32, null);
            case LONG -> leaf.apply(INT64, null);
            case FLOAT -> leaf.apply(PrimitiveTypeName.FLOAT, null);
            case DOUBLE -> leaf.apply(PrimitiveTypeName.DOUBLE, null);
            // Spark reads neither Parquet's TIME nor its INTERVAL.
            case TEXT, TIME, DURATION -> leaf.apply(BINARY, LogicalTypeAnnotation.stringType());
            case BYTES -> leaf.apply(BINARY, null);
            case JSON, NULL -> leaf.apply(BINARY, LogicalTypeAnnotation.jsonType());
            case DATE -> leaf.apply(INT32, LogicalTypeAnnotation.dateType());
            case TIMESTAMP, LOCAL_TIMESTAMP ->
                leaf.apply(
                        INT64,
                        LogicalTypeAnnotation.timestampType(
                                column.kind == Kind.TIMESTAMP,
                                column.storedScale() == Column.MICROS ? TimeUnit.MICROS : TimeUnit.MILLIS));
            case DECIMAL -> {
                LogicalTypeAnnotation decimal =
                        LogicalTypeAnnotation.decimalType(column.storedScale(), column.storedPrecision());
                yield column.storedPrecision() <= INT64_DIGITS
                        ? leaf.apply(column.storedPrecision() <= INT32_DIGITS ? INT32 : INT64, decimal)
                        : Types.primitive(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY, repetition)
                                .length(bytesFor(column.storedPrecision()))
                                .as(decimal)
                                .named(column.name);
            }
            case RECORD, UNION ->
                Types.buildGroup(repetition).addFields(childrenOf(column)).named(column.name);
            case LIST -> repeated(column, LogicalTypeAnnotation.listType(), LIST);
            case MAP -> repeated(column, LogicalTypeAnnotation.mapType(), ENTRIES);
        };
    }

    private static Type repeated(Column column, LogicalTypeAnnotation meaning, String name) {
        return Types.optionalGroup()
                .as(meaning)
                .addField(Types.repeatedGroup().addFields(childrenOf(column)).named(name))
                .named(column.name);
    }

    /** The bytes that so many digits and a sign take. */
    static int bytesFor(int digits) {
        return BigInteger.TEN.pow(digits).bitLength() / Byte.SIZE + 1;
    }
}
