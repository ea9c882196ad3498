package io.github.ovcsort.internal.codec.library;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.mutable;

import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Scalars;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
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
            case "ObjectNode" ->
                mutable(JsonNodeCodecs::writeObject, JsonNodeCodecs::readObject).plus(Heap.COLLECTION);
            case "ArrayNode" ->
                mutable(JsonNodeCodecs::writeArray, JsonNodeCodecs::readArray).plus(Heap.COLLECTION / 2);
            case "StringNode" -> Scalars.TEXT.<StringNode>as(StringNode::stringValue, StringNode::valueOf);
            case "BooleanNode" -> Scalars.BOOLEAN.<BooleanNode>as(BooleanNode::booleanValue, BooleanNode::valueOf);
            case "ShortNode" -> Scalars.SIGNED.<ShortNode>as(ShortNode::longValue, n -> new ShortNode(n.shortValue()));
            case "IntNode" -> Scalars.SIGNED.<IntNode>as(IntNode::longValue, n -> IntNode.valueOf(n.intValue()));
            case "LongNode" -> Scalars.SIGNED.<LongNode>as(LongNode::longValue, LongNode::valueOf);
            case "FloatNode" -> Scalars.FLOAT.<FloatNode>as(FloatNode::floatValue, FloatNode::valueOf);
            case "DoubleNode" -> Scalars.DOUBLE.<DoubleNode>as(DoubleNode::doubleValue, DoubleNode::valueOf);
            case "BigIntegerNode" ->
                Scalars.BIG_INTEGER
                        .<BigIntegerNode>as(BigIntegerNode::bigIntegerValue, BigIntegerNode::new)
                        .plus(40);
            case "DecimalNode" ->
                Scalars.BIG_DECIMAL
                        .<DecimalNode>as(DecimalNode::decimalValue, DecimalNode::new)
                        .plus(40);
            case "BinaryNode" ->
                Scalars.BYTES
                        .<BinaryNode>as(BinaryNode::binaryValue, BinaryNode::new)
                        .plus(Heap.ARRAY);
            case "POJONode" -> SimpleCodec.holder(POJONode::getPojo, POJONode::new);
            case "NullNode" -> immutable((node, out) -> {}, in -> NullNode.getInstance());
            case "MissingNode" -> immutable((node, out) -> {}, in -> MissingNode.getInstance());
            default -> null;
        };
    }

    private static void writeObject(ObjectNode object, ValueWriter out) {
        out.writeSize(object.size(), Heap.NODE);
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
        out.writeSize(array.size(), Heap.ITEM);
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
