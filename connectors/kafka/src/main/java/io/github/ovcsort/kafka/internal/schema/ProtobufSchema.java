package io.github.ovcsort.kafka.internal.schema;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Message;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Field;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Values that are one type of Protobuf message. */
final class ProtobufSchema implements ValueSchema {
    private static final int UINT64_DIGITS = 20;

    private static final Pattern WRAPPER =
            Pattern.compile("google[.]protobuf[.](Double|Float|U?Int(32|64)|Bool|String|Bytes)Value");

    /** A type, and the way to its values from those of protobuf-java. */
    record Converter(ValueType type, UnaryOperator<Object> convert) {
        Converter(Kind kind, UnaryOperator<Object> convert) {
            this(ValueType.of(kind), convert);
        }
    }

    private final String label;
    private final Descriptor descriptor;
    private final Map<Descriptor, Converter> messages = new HashMap<>();
    private final Converter converter;

    ProtobufSchema(String source, Descriptor descriptor) {
        this.label = source + " (" + Texts.escape(descriptor.getFullName()) + ")";
        this.descriptor = descriptor;
        this.converter = message(descriptor);
    }

    @Override
    public String label() {
        return label;
    }

    @Override
    public ValueType type() {
        return converter.type;
    }

    @Override
    public DecodedValue decode(byte[] bytes, int from, int to) {
        try {
            CodedInputStream in = CodedInputStream.newInstance(bytes, from, to - from);
            DynamicMessage message = DynamicMessage.parseFrom(descriptor, in);
            in.checkLastTagWas(0);
            return new DecodedValue.Typed(this, converter.convert.apply(message));
        } catch (UndecodableException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            String reason = String.valueOf(e.getMessage()).replaceFirst("(?s)\\.(\\s.*)?$", "");
            throw new UndecodableException("the value is not Protobuf of " + label + ": " + Texts.escape(reason) + ".");
        }
    }

    private Converter message(Descriptor message) {
        Converter known = messages.get(message);
        if (known != null) {
            return known;
        }
        List<FieldDescriptor> fields = message.getFields();
        if (WRAPPER.matcher(message.getFullName()).matches()) {
            Converter wrapped = single(fields.get(0));
            return new Converter(
                    wrapped.type, value -> wrapped.convert.apply(((Message) value).getField(fields.get(0))));
        }
        Converter wellKnown = WellKnownTypes.of(message);
        return wellKnown != null ? wellKnown : record(message);
    }

    private Converter record(Descriptor descriptor) {
        List<FieldDescriptor> fields = descriptor.getFields();
        ValueType type = ValueType.record(List.of(descriptor.getName()));
        Converter[] parts = new Converter[fields.size()];
        Converter record = new Converter(type, value -> {
            Message message = (Message) value;
            if (!message.getUnknownFields().isEmpty()) {
                throw new UndecodableException("the value has a field or an enum's number that " + label
                        + " does not know, as number "
                        + Collections.min(message.getUnknownFields().asMap().keySet()) + " in "
                        + Texts.escape(descriptor.getName()) + ". Use the schema that wrote it.");
            }
            @Nullable Object[] values = new Object[parts.length];
            for (int i = 0; i < parts.length; i++) {
                values[i] = valueOf(message, fields.get(i), parts[i]);
            }
            return values;
        });
        messages.put(descriptor, record);
        for (FieldDescriptor field : fields) {
            Converter part =
                    field.isMapField() ? map(field.getMessageType()) : field.isRepeated() ? list(field) : single(field);
            parts[field.getIndex()] = part;
            type.fields.add(new Field(
                    field.getName(),
                    List.of("#" + field.getNumber()),
                    part.type,
                    () -> valueOf(DynamicMessage.getDefaultInstance(descriptor), field, part)));
        }
        return record;
    }

    /** A field that is not set is null if Protobuf can tell that from its default. */
    private static @Nullable Object valueOf(Message message, FieldDescriptor field, Converter converter) {
        return field.hasPresence() && !message.hasField(field)
                ? null
                : converter.convert.apply(message.getField(field));
    }

    private Converter list(FieldDescriptor field) {
        Converter element = single(field);
        return new Converter(
                ValueType.list(element.type),
                list -> ((List<?>) list).stream().map(element.convert).toList());
    }

    private Converter map(Descriptor entry) {
        FieldDescriptor keyField = entry.findFieldByNumber(1);
        FieldDescriptor valueField = entry.findFieldByNumber(2);
        Converter key = single(keyField);
        Converter value = single(valueField);
        return new Converter(ValueType.map(key.type, value.type), entries -> {
            Map<Object, Object> map = new LinkedHashMap<>();
            for (Object each : (List<?>) entries) {
                Message pair = (Message) each;
                map.put(key.convert.apply(pair.getField(keyField)), value.convert.apply(pair.getField(valueField)));
            }
            return map;
        });
    }

    private Converter single(FieldDescriptor field) {
        return switch (field.getType()) {
            case BOOL -> new Converter(Kind.BOOLEAN, value -> value);
            case INT32, SINT32, SFIXED32 -> new Converter(Kind.INT, value -> value);
            case INT64, SINT64, SFIXED64 -> new Converter(Kind.LONG, value -> value);
            case UINT32, FIXED32 -> new Converter(Kind.LONG, value -> Integer.toUnsignedLong((Integer) value));
            case UINT64, FIXED64 ->
                new Converter(
                        ValueType.of(Kind.DECIMAL, UINT64_DIGITS, 0),
                        value -> new BigDecimal(Long.toUnsignedString((Long) value)));
            case FLOAT -> new Converter(Kind.FLOAT, value -> value);
            case DOUBLE -> new Converter(Kind.DOUBLE, value -> value);
            case STRING -> new Converter(Kind.TEXT, value -> value);
            case BYTES -> new Converter(Kind.BYTES, value -> ((ByteString) value).toByteArray());
            case ENUM ->
                field.getEnumType().getFullName().equals("google.protobuf.NullValue")
                        ? new Converter(Kind.JSON, value -> "null")
                        : new Converter(Kind.TEXT, value -> symbolOf((EnumValueDescriptor) value));
            case MESSAGE, GROUP -> message(field.getMessageType());
        };
    }

    /** A number that the schema has no name for stays a number. */
    private static String symbolOf(EnumValueDescriptor value) {
        return value.getIndex() < 0 ? String.valueOf(value.getNumber()) : value.getName();
    }
}
