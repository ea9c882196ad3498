package io.github.ovcsort.files.internal.bind;

import io.github.ovcsort.reactor.Joined;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import tools.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.type.TypeFactory;

/** Names the columns of an element. The parts of a property get theirs after a dot, as in {@code left.id}. */
final class Flattener {
    /** A column. It is {@code open} if it stands for a null of no known type, which a later element may fill with parts. */
    record Column(String name, boolean open) {}

    private final ObjectMapper mapper;
    private final Map<JavaType, Map<String, JavaType>> properties = new HashMap<>();

    Flattener(ObjectMapper mapper) {
        this.mapper = mapper;
    }

    /** Jackson would write an entry as an object whose one name is the key. */
    static JacksonModule entriesAsPairs() {
        return new SimpleModule("entries").addSerializer(Map.Entry.class, new ValueSerializer<Object>() {
            @Override
            public void serialize(Object pair, JsonGenerator json, SerializationContext context) {
                json.writeStartObject();
                context.defaultSerializeProperty("key", ((Map.Entry<?, ?>) pair).getKey(), json);
                context.defaultSerializeProperty("value", ((Map.Entry<?, ?>) pair).getValue(), json);
                json.writeEndObject();
            }
        });
    }

    /** Hands over the values of an object, each with the name of its column. */
    static void forEachCell(JsonNode object, String prefix, BiConsumer<String, JsonNode> cells) {
        object.forEachEntry((name, value) -> {
            String column = prefix.isEmpty() ? name : prefix + name;
            if (value.isObject()) {
                forEachCell(value, column + ".", cells);
            } else {
                cells.accept(column, value);
            }
        });
    }

    /** The columns that any element of a class has. */
    List<Column> columnsOf(Class<?> type) {
        List<Column> columns = new ArrayList<>();
        addParts(NullNode.getInstance(), mapper.constructType(type), "", Set.of(), columns);
        return columns;
    }

    /** The columns of an element, given with its tree. A property that is null has those of its declared type. */
    List<Column> columnsOf(Object element, JsonNode tree) {
        List<Column> columns = new ArrayList<>();
        addParts(tree, typeOf(element), "", Set.of(), columns);
        return columns;
    }

    /** The classes of a pair's sides are not declared anywhere, and {@code Void} stands for that of a null. */
    private JavaType typeOf(@Nullable Object value) {
        TypeFactory types = mapper.getTypeFactory();
        if (value instanceof Joined<?, ?> pair) {
            return types.constructParametricType(Joined.class, typeOf(pair.left()), typeOf(pair.right()));
        }
        if (value instanceof Map.Entry<?, ?> pair) {
            return types.constructParametricType(Map.Entry.class, typeOf(pair.getKey()), typeOf(pair.getValue()));
        }
        return types.constructType(value == null ? Void.class : value.getClass());
    }

    /** {@code above} has the types on the way here, lest one that holds itself never end. */
    private void addParts(JsonNode value, JavaType type, String prefix, Set<JavaType> above, List<Column> columns) {
        Map<String, JavaType> declared = propertiesOf(type);
        Set<JavaType> seen = new HashSet<>(above);
        seen.add(type);
        for (String name : value.isObject() ? value.propertyNames() : declared.keySet()) {
            JsonNode part = value.isObject() ? value.get(name) : value;
            JavaType partType = declared.getOrDefault(name, TypeFactory.unknownType());
            if (part.isObject()
                    || (part.isNull()
                            && !seen.contains(partType)
                            && !propertiesOf(partType).isEmpty())) {
                addParts(part, partType, prefix + name + ".", seen, columns);
            } else {
                columns.add(new Column(prefix + name, partType.hasRawClass(Void.class)));
            }
        }
    }

    /** The properties that Jackson writes, in its order. There are none unless it writes the type as a bean. */
    private Map<String, JavaType> propertiesOf(JavaType type) {
        return properties.computeIfAbsent(type, this::findProperties);
    }

    private Map<String, JavaType> findProperties(JavaType type) {
        Map<String, JavaType> found = new LinkedHashMap<>();
        if (type.isTypeOrSubTypeOf(Map.Entry.class)) {
            JavaType entry = type.findSuperType(Map.Entry.class);
            found.put("key", entry.containedTypeOrUnknown(0));
            found.put("value", entry.containedTypeOrUnknown(1));
            return found;
        }
        mapper.acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
            @Override
            public JsonObjectFormatVisitor expectObjectFormat(JavaType bean) {
                return new JsonObjectFormatVisitor.Base(getContext()) {
                    @Override
                    public void property(BeanProperty property) {
                        boolean custom = property.getAnnotation(JsonSerialize.class) != null;
                        found.put(property.getName(), custom ? TypeFactory.unknownType() : property.getType());
                    }

                    @Override
                    public void optionalProperty(BeanProperty property) {
                        property(property);
                    }
                };
            }
        });
        return found;
    }
}
