package io.github.ovcsort.internal.codec.library;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;

import io.github.ovcsort.internal.codec.value.Scalar;

import io.github.ovcsort.internal.codec.value.Primitives;


import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.mutable;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.BigIntegerNode;
import tools.jackson.databind.node.BinaryNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.DoubleNode;
import tools.jackson.databind.node.FloatNode;
import tools.jackson.databind.node.IntNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.POJONode;
import tools.jackson.databind.node.ShortNode;
import tools.jackson.databind.node.StringNode;

/**
 * Jackson's trees, node by node, so that every number keeps its kind. No other class here refers to Jackson, and this
 * one is loaded only when a node has been met. It uses no mapper, since building one reads files.
 */
final class JsonNodeCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        if (!type.getPackageName().equals(ObjectNode.class.getPackageName())) {
            return null;
        }
        return switch (type.getSimpleName()) {
            case "ObjectNode" -> mutable(JsonNodeCodecs::writeObject, JsonNodeCodecs::readObject);
            case "ArrayNode" -> mutable(JsonNodeCodecs::writeArray, JsonNodeCodecs::readArray);
            case "StringNode" ->
                immutable((node, out) -> out.writeText(node.stringValue()), in -> StringNode.valueOf(in.readText()));
            case "BooleanNode" ->
                immutable(
                        (node, out) -> Primitives.writeBoolean(node.booleanValue(), out),
                        in -> BooleanNode.valueOf(Primitives.readBoolean(in)));
            case "ShortNode" ->
                immutable(
                        (node, out) -> out.writeSigned(node.shortValue()),
                        in -> ShortNode.valueOf((short) in.readSigned()));
            case "IntNode" ->
                immutable(
                        (node, out) -> out.writeSigned(node.intValue()), in -> IntNode.valueOf((int) in.readSigned()));
            case "LongNode" ->
                immutable((node, out) -> out.writeSigned(node.longValue()), in -> LongNode.valueOf(in.readSigned()));
            case "FloatNode" ->
                immutable(
                        (node, out) -> Primitives.writeFloat(node.floatValue(), out),
                        in -> FloatNode.valueOf(Primitives.readFloat(in)));
            case "DoubleNode" ->
                immutable(
                        (node, out) -> Primitives.writeDouble(node.doubleValue(), out),
                        in -> DoubleNode.valueOf(Primitives.readDouble(in)));
            case "BigIntegerNode" ->
                immutable(
                        (node, out) -> Scalar.BIG_INTEGER.write(node.bigIntegerValue(), out),
                        in -> new BigIntegerNode((BigInteger) Scalar.BIG_INTEGER.read(in)));
            case "DecimalNode" ->
                immutable(
                        (node, out) -> Scalar.BIG_DECIMAL.write(node.decimalValue(), out),
                        in -> new DecimalNode((BigDecimal) Scalar.BIG_DECIMAL.read(in)));
            case "BinaryNode" ->
                mutable((node, out) -> out.writeBytes(node.binaryValue()), in -> new BinaryNode(in.readBytes()));
            case "POJONode" -> immutable((node, out) -> out.write(node.getPojo()), in -> new POJONode(in.read()));
            case "NullNode" -> immutable((node, out) -> {}, in -> NullNode.getInstance());
            case "MissingNode" -> immutable((node, out) -> {}, in -> MissingNode.getInstance());
            default -> null;
        };
    }

    private static void writeObject(ObjectNode object, ValueWriter out) {
        out.writeCount(object.size());
        for (Map.Entry<String, JsonNode> property : object.properties()) {
            out.writeText(property.getKey());
            out.writeField(property.getKey(), property.getValue());
        }
    }

    private static ObjectNode readObject(ValueReader in) {
        ObjectNode object = new ObjectNode(JsonNodeFactory.instance);
        for (int left = in.readCount(); left > 0; left--) {
            object.set(in.readText(), (JsonNode) in.read());
        }
        return object;
    }

    private static void writeArray(ArrayNode array, ValueWriter out) {
        out.writeCount(array.size());
        for (JsonNode item : array) {
            out.write(item);
        }
    }

    private static ArrayNode readArray(ValueReader in) {
        int size = in.readCount();
        ArrayNode array = new ArrayNode(JsonNodeFactory.instance, size);
        for (int i = 0; i < size; i++) {
            array.add((JsonNode) in.read());
        }
        return array;
    }
}
