package io.github.ovcsort.files.internal.bind;

import java.util.OptionalDouble;
import java.util.function.Predicate;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.deser.std.DelegatingDeserializer;
import tools.jackson.databind.ext.jdk8.OptionalDoubleDeserializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.StringNode;
import tools.jackson.databind.node.TreeTraversingParser;

/** Stands before Jackson's deserializer of a type, and has the first look at each value that is a string. */
final class TextReading extends DelegatingDeserializer {
    /** Reads the string on which the parser stands. */
    interface Reader {
        /** Returns the value, or text for Jackson to read in place of the parser's. */
        Object read(JsonParser parser, Class<?> type);
    }

    private final Class<?> type;
    private final Reader reader;

    private TextReading(ValueDeserializer<?> jacksons, Class<?> type, Reader reader) {
        super(jacksons);
        this.type = type;
        this.reader = reader;
    }

    static SimpleModule module(String name, Predicate<Class<?>> types, Reader reader) {
        SimpleModule module = new SimpleModule(name);
        if (types.test(OptionalDouble.class)) {
            // Jackson shows no modifier its deserializer of this type.
            module.addDeserializer(OptionalDouble.class, ofOptionalDouble(reader));
        }
        return module.setDeserializerModifier(new ValueDeserializerModifier() {
            @Override
            public ValueDeserializer<?> modifyDeserializer(
                    DeserializationConfig config, BeanDescription.Supplier bean, ValueDeserializer<?> jacksons) {
                Class<?> type = bean.getBeanClass();
                return types.test(type) ? new TextReading(jacksons, type, reader) : jacksons;
            }
        });
    }

    @SuppressWarnings("unchecked") // It gives what Jackson's gives.
    private static <T> ValueDeserializer<T> ofOptionalDouble(Reader reader) {
        return (ValueDeserializer<T>) new TextReading(new OptionalDoubleDeserializer(), OptionalDouble.class, reader);
    }

    @Override
    protected ValueDeserializer<?> newDelegatingInstance(ValueDeserializer<?> jacksons) {
        return new TextReading(jacksons, type, reader);
    }

    @Override
    public Object deserialize(JsonParser parser, DeserializationContext context) {
        if (!parser.hasToken(JsonToken.VALUE_STRING)) {
            return super.deserialize(parser, context);
        }
        Object value = reader.read(parser, type);
        if (!(value instanceof String text)) {
            return value;
        }
        try (JsonParser rewritten = new TreeTraversingParser(StringNode.valueOf(text), context)) {
            rewritten.nextToken();
            return super.deserialize(rewritten, context);
        }
    }
}
