package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.kafka.internal.schema.ProtobufSchema.Converter;
import io.github.ovcsort.kafka.internal.value.JsonText;
import io.github.ovcsort.kafka.internal.value.JsonValues;
import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The Protobuf messages that stand for one value: Google's as ProtoJSON has them, and Confluent's decimal. */
final class WellKnownTypes {
    private static final int NANOS = 9;

    /** Each of Confluent's decimals has a scale of its own, while a column has one for all. */
    private static final int DECIMAL_SCALE = 18;

    private static final Pattern SNAKE = Pattern.compile("_([a-z])");
    private static final ValueType DOUBLE = ValueType.of(Kind.DOUBLE);

    // The numbers of the fields of google.protobuf.Value.
    private static final int NUMBER = 2;
    private static final int STRING = 3;
    private static final int BOOL = 4;
    private static final int STRUCT = 5;
    private static final int LIST = 6;

    private WellKnownTypes() {}

    /** Null for any other message. */
    static @Nullable Converter of(Descriptor message) {
        return switch (message.getFullName()) {
            case "google.protobuf.Timestamp" ->
                converter(
                        ValueType.of(Kind.TIMESTAMP, 0, NANOS),
                        time -> Instant.ofEpochSecond((Long) field(time, 1), (Integer) field(time, 2)));
            case "google.protobuf.Duration" ->
                converter(
                        ValueType.of(Kind.DURATION),
                        span -> Duration.ofSeconds((Long) field(span, 1), (Integer) field(span, 2)));
            case "google.protobuf.FieldMask" -> converter(ValueType.of(Kind.TEXT), WellKnownTypes::paths);
            case "google.protobuf.Struct" -> converter(ValueType.of(Kind.JSON), WellKnownTypes::structJson);
            case "google.protobuf.ListValue" -> converter(ValueType.of(Kind.JSON), WellKnownTypes::listJson);
            case "google.protobuf.Value" -> converter(ValueType.of(Kind.JSON), WellKnownTypes::valueJson);
            case "confluent.type.Decimal" ->
                converter(ValueType.of(Kind.DECIMAL, ValueType.MOST_DIGITS, DECIMAL_SCALE), WellKnownTypes::decimal);
            default -> null;
        };
    }

    private static Converter converter(ValueType type, Function<Message, Object> convert) {
        return new Converter(type, value -> convert.apply((Message) value));
    }

    private static Object field(Message message, int number) {
        return message.getField(message.getDescriptorForType().findFieldByNumber(number));
    }

    private static BigDecimal decimal(Message decimal) {
        ByteString unscaled = (ByteString) field(decimal, 1);
        return ValueType.decimal(
                unscaled.isEmpty() ? BigInteger.ZERO : new BigInteger(unscaled.toByteArray()),
                (Integer) field(decimal, 3));
    }

    private static String paths(Message mask) {
        String paths = ((List<?>) field(mask, 1)).stream().map(String::valueOf).collect(joining(","));
        return SNAKE.matcher(paths).replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }

    private static String structJson(Message struct) {
        Map<String, String> members = new LinkedHashMap<>();
        for (Object entry : (List<?>) field(struct, 1)) {
            members.put((String) field((Message) entry, 1), valueJson((Message) field((Message) entry, 2)));
        }
        return members.entrySet().stream()
                .map(member -> JsonText.quote(member.getKey()) + ":" + member.getValue())
                .collect(joining(",", "{", "}"));
    }

    private static String listJson(Message list) {
        return ((List<?>) field(list, 1))
                .stream().map(each -> valueJson((Message) each)).collect(joining(",", "[", "]"));
    }

    private static String valueJson(Message value) {
        int chosen = value.getAllFields().keySet().stream()
                .mapToInt(FieldDescriptor::getNumber)
                .findFirst()
                .orElse(0);
        return switch (chosen) {
            case NUMBER -> numberJson((Double) field(value, NUMBER));
            case STRING -> JsonText.quote((String) field(value, STRING));
            case BOOL -> field(value, BOOL).toString();
            case STRUCT -> structJson((Message) field(value, STRUCT));
            case LIST -> listJson((Message) field(value, LIST));
            default -> "null";
        };
    }

    private static String numberJson(double number) {
        ByteSink json = new ByteSink();
        JsonValues.write(DOUBLE, number, json);
        return new String(json.array(), 0, json.size(), UTF_8);
    }
}
