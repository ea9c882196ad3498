package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.value.KeyView;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import io.github.ovcsort.kafka.internal.value.Utf8;
import io.github.ovcsort.kafka.internal.value.ValueType;
import io.github.ovcsort.kafka.internal.value.ValueType.Kind;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Values that are JSON. As JSON they pass as they are, and the schema only gives Parquet its columns. A part that it
 * gives no single type stays JSON.
 */
final class JsonSchema implements ValueSchema {
    /** The field for an object's properties that its schema allows without naming them. */
    private static final String OTHERS = "_other_properties";

    private static final int NANOS = 9;

    private static final JsonMapper EXACT = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS, DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    /** A type, the test for its JSON, and the way to its values. */
    private record Converter(ValueType type, Predicate<JsonNode> fits, Function<JsonNode, Object> convert) {
        Converter(Kind kind, Predicate<JsonNode> fits, Function<JsonNode, Object> convert) {
            this(ValueType.of(kind), fits, convert);
        }

        @Nullable
        Object apply(String name, JsonNode json) {
            if (json.isNull() || json.isMissingNode()) {
                return null;
            }
            if (!fits.test(json)) {
                throw new IllegalArgumentException(Texts.quote(name) + " is no " + type.name());
            }
            return convert.apply(json);
        }
    }

    private static final Converter ANY = new Converter(Kind.JSON, json -> true, json -> whole(json.toString()));

    private static final Converter TIME = new Converter(
            ValueType.of(Kind.TIMESTAMP, 0, NANOS),
            JsonNode::isString,
            json -> OffsetDateTime.parse(json.asString()).toInstant());

    private final String label;
    private final JsonNode root;
    private final Map<String, Converter> targets = new HashMap<>();
    private final Converter converter;

    JsonSchema(String source, String text) {
        this.label = source + " (JSON Schema)";
        this.root = EXACT.readTree(text);
        this.converter = target("#");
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
        String problem = "it is empty or not UTF-8";
        try {
            String text = Utf8.decode(bytes, from, to);
            JsonNode json = text == null ? null : EXACT.readTree(text);
            if (json != null && !json.isMissingNode()) {
                return new Parsed(json, bytes, from, to);
            }
        } catch (JacksonException e) {
            problem = Texts.escape(e.getOriginalMessage());
        }
        throw new UndecodableException("the value of " + label + " is not JSON: " + problem + ".");
    }

    /** A value, which is held against the schema only as far as its types are asked for. */
    private final class Parsed implements DecodedValue {
        private final JsonNode json;
        private final byte[] bytes;
        private final int from;
        private final int to;

        Parsed(JsonNode json, byte[] bytes, int from, int to) {
            this.json = json;
            this.bytes = bytes;
            this.from = from;
            this.to = to;
        }

        @Override
        public ValueSchema schema() {
            return JsonSchema.this;
        }

        @Override
        public @Nullable Object typed() {
            return convert(converter, "value", json);
        }

        @Override
        public void writeJson(ByteSink sink) {
            sink.write(bytes, from, to - from);
        }

        /** Of JSON's own values, only times do not sort as they are written. */
        @Override
        public void writeKeys(KeyView view, ByteSink sink) {
            JsonNode keys = null;
            for (KeyView.End end : view.ends) {
                if (end.key().untyped() && end.type().kind == Kind.TIMESTAMP) {
                    JsonPointer place = JsonPointer.compile(view.pointerTo(end.key()));
                    if (convert(TIME, end.key().column(), json.at(place)) instanceof Instant time) {
                        keys = keys == null ? json.deepCopy() : keys;
                        replace(keys.at(place.head()), place.last(), KeyView.secondsOf(time));
                    }
                }
            }
            if (keys == null) {
                writeJson(sink);
            } else {
                byte[] text = EXACT.writeValueAsBytes(keys);
                sink.write(text, 0, text.length);
            }
        }
    }

    private static void replace(JsonNode parent, JsonPointer step, BigDecimal number) {
        if (parent.isArray()) {
            parent.asArray().set(step.getMatchingIndex(), number);
        } else {
            parent.asObject().put(step.getMatchingProperty(), number);
        }
    }

    private @Nullable Object convert(Converter converter, String name, JsonNode json) {
        try {
            return converter.apply(name, json);
        } catch (IllegalArgumentException | DateTimeException | JacksonException e) {
            throw new UndecodableException(
                    "the value does not fit " + label + ": " + Texts.escape(String.valueOf(e.getMessage())) + ".");
        }
    }

    /** What a {@code $ref} points at. A part that contains itself, or lies in another schema, stays JSON. */
    private Converter target(String reference) {
        if (!reference.equals("#") && !reference.startsWith("#/")) {
            return ANY;
        }
        Converter known = targets.putIfAbsent(reference, ANY);
        if (known == null) {
            known = of(root.at(reference.substring(1)));
            targets.put(reference, known);
        }
        return known;
    }

    private Converter of(JsonNode schema) {
        if (schema.path("$ref").isString()) {
            return target(schema.path("$ref").asString());
        }
        List<JsonNode> choices = Stream.of("oneOf", "anyOf")
                .flatMap(name -> schema.path(name).valueStream())
                .filter(choice -> !typesOf(choice).equals(List.of("null")))
                .toList();
        if (choices.size() == 1 && !schema.has("type")) {
            return of(choices.get(0));
        }
        List<String> types =
                typesOf(schema).stream().filter(type -> !type.equals("null")).toList();
        return switch (types.size() == 1 ? types.get(0) : "") {
            case "boolean" -> new Converter(Kind.BOOLEAN, JsonNode::isBoolean, JsonNode::booleanValue);
            case "integer" ->
                new Converter(Kind.LONG, json -> json.isNumber() && json.canConvertToLong(), JsonNode::longValue);
            case "number" -> new Converter(Kind.DOUBLE, JsonNode::isNumber, JsonNode::decimalValue);
            case "string" -> text(schema.path("format").asString(""));
            case "array" -> schema.has("prefixItems") ? ANY : list(of(schema.path("items")));
            case "object" ->
                schema.path("properties").isEmpty() || schema.path("properties").has(OTHERS) ? ANY : object(schema);
            default -> ANY;
        };
    }

    private static List<String> typesOf(JsonNode schema) {
        JsonNode type = schema.path("type");
        return (type.isArray() ? type.valueStream() : Stream.of(type))
                .map(each -> each.asString(""))
                .toList();
    }

    private static Converter text(String format) {
        return switch (format) {
            case "date" -> new Converter(Kind.DATE, JsonNode::isString, json -> LocalDate.parse(json.asString()));
            case "date-time" -> TIME;
            default -> new Converter(Kind.TEXT, JsonNode::isString, json -> whole(json.asString()));
        };
    }

    /** JSON can escape half of a surrogate pair, which would reach a column as a question mark. */
    private static String whole(String text) {
        if (!UTF_8.newEncoder().canEncode(text)) {
            throw new IllegalArgumentException("a string in it has half of a character");
        }
        return text;
    }

    private static Converter list(Converter element) {
        return new Converter(ValueType.list(element.type), JsonNode::isArray, json -> {
            List<@Nullable Object> list = new ArrayList<>();
            json.forEach(each -> list.add(element.apply("an element", each)));
            return list;
        });
    }

    private Converter object(JsonNode schema) {
        ValueType type = ValueType.record(List.of("object"));
        Map<String, Converter> properties = new LinkedHashMap<>();
        schema.path("properties").forEachEntry((name, property) -> properties.put(name, of(property)));
        properties.forEach((name, property) -> type.with(name, property.type));
        boolean open = schema.path("additionalProperties").booleanValue(true) || schema.has("patternProperties");
        if (open) {
            type.with(OTHERS, ANY.type);
        }
        return new Converter(type, JsonNode::isObject, json -> {
            List<@Nullable Object> values = new ArrayList<>();
            properties.forEach((name, property) -> values.add(property.apply(name, json.path(name))));
            ObjectNode others = EXACT.createObjectNode().setAll(json.asObject()).remove(properties.keySet());
            if (open) {
                values.add(others.isEmpty() ? null : whole(others.toString()));
            } else if (!others.isEmpty()) {
                throw new IllegalArgumentException(
                        Texts.quote(others.propertyNames().iterator().next()) + " is not among its properties");
            }
            return values.toArray();
        });
    }
}
