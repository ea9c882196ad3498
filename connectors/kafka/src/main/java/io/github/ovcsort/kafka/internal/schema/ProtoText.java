package io.github.ovcsort.kafka.internal.schema;

import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.EnumDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto;
import com.google.protobuf.DescriptorProtos.FieldDescriptorProto.Label;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.squareup.wire.Syntax;
import com.squareup.wire.schema.Field;
import com.squareup.wire.schema.Location;
import com.squareup.wire.schema.ProtoType;
import com.squareup.wire.schema.internal.parser.EnumElement;
import com.squareup.wire.schema.internal.parser.FieldElement;
import com.squareup.wire.schema.internal.parser.GroupElement;
import com.squareup.wire.schema.internal.parser.MessageElement;
import com.squareup.wire.schema.internal.parser.OneOfElement;
import com.squareup.wire.schema.internal.parser.ProtoFileElement;
import com.squareup.wire.schema.internal.parser.ProtoParser;
import com.squareup.wire.schema.internal.parser.TypeElement;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the text of a .proto file as far as decoding needs it: no services, extensions or options. Wire parses it,
 * and protobuf-java resolves the names of its types when the file is linked.
 */
final class ProtoText {
    private final boolean proto3;

    private ProtoText(boolean proto3) {
        this.proto3 = proto3;
    }

    static FileDescriptorProto compile(String name, String text) {
        ProtoFileElement parsed = ProtoParser.Companion.parse(Location.get(name), text);
        boolean proto3 = parsed.getSyntax() == Syntax.PROTO_3;
        FileDescriptorProto.Builder file = FileDescriptorProto.newBuilder()
                .setSyntax(proto3 ? "proto3" : "proto2")
                .setPackage(requireNonNullElse(parsed.getPackageName(), ""))
                .addAllDependency(parsed.getImports())
                .addAllDependency(parsed.getWeakImports());
        for (String imported : parsed.getPublicImports()) {
            file.addPublicDependency(file.getDependencyCount()).addDependency(imported);
        }
        new ProtoText(proto3).addTypes(parsed.getTypes(), file::addMessageType, file::addEnumType);
        return file.build();
    }

    private void addTypes(
            List<TypeElement> types, Consumer<DescriptorProto> messages, Consumer<EnumDescriptorProto> enums) {
        for (TypeElement type : types) {
            if (type instanceof MessageElement message) {
                messages.accept(messageOf(message));
            } else if (type instanceof EnumElement symbols) {
                EnumDescriptorProto.Builder built =
                        EnumDescriptorProto.newBuilder().setName(type.getName());
                symbols.getConstants()
                        .forEach(each ->
                                built.addValueBuilder().setName(each.getName()).setNumber(each.getTag()));
                enums.accept(built.build());
            }
        }
    }

    private DescriptorProto messageOf(MessageElement parsed) {
        DescriptorProto.Builder message = DescriptorProto.newBuilder().setName(parsed.getName());
        // A value's framing counts only the declared messages, so those that fields imply must come after them.
        addTypes(parsed.getNestedTypes(), message::addNestedType, message::addEnumType);
        // Confluent's registry spells out the entries of maps that it got from a serializer.
        if (parsed.getOptions().stream()
                .anyMatch(option -> option.getName().equals("map_entry") && "true".equals(option.getValue()))) {
            message.getOptionsBuilder().setMapEntry(true);
        }
        // The fields go in the order of their lines, as protoc has them, so that each registry gives the same JSON.
        SortedMap<Location, Runnable> fields =
                new TreeMap<>(Comparator.comparingInt(Location::getLine).thenComparingInt(Location::getColumn));
        for (OneOfElement oneOf : parsed.getOneOfs()) {
            int index = addOneOf(oneOf.getName(), message);
            for (FieldElement field : oneOf.getFields()) {
                fields.put(field.getLocation(), () -> addField(field, message).setOneofIndex(index));
            }
            for (GroupElement group : oneOf.getGroups()) {
                fields.put(group.getLocation(), () -> addGroup(group, message).setOneofIndex(index));
            }
        }
        for (FieldElement field : parsed.getFields()) {
            fields.put(field.getLocation(), () -> {
                FieldDescriptorProto.Builder added = addField(field, message);
                if (proto3 && field.getLabel() == Field.Label.OPTIONAL) {
                    added.setProto3Optional(true).setOneofIndex(addOneOf("_optional_" + field.getTag(), message));
                }
            });
        }
        parsed.getGroups().forEach(group -> fields.put(group.getLocation(), () -> addGroup(group, message)));
        fields.values().forEach(Runnable::run);
        return message.build();
    }

    private static int addOneOf(String name, DescriptorProto.Builder message) {
        message.addOneofDeclBuilder().setName(name);
        return message.getOneofDeclCount() - 1;
    }

    private static FieldDescriptorProto.Builder addField(FieldElement parsed, DescriptorProto.Builder message) {
        ProtoType type = ProtoType.get(parsed.getType());
        if (!type.isMap()) {
            return setType(add(message, parsed.getName(), parsed.getTag(), parsed.getLabel()), type);
        }
        DescriptorProto.Builder entry = message.addNestedTypeBuilder().setName("_Entry" + parsed.getTag());
        entry.getOptionsBuilder().setMapEntry(true);
        setType(add(entry, "key", 1, null), type.getKeyType());
        setType(add(entry, "value", 2, null), type.getValueType());
        return add(message, parsed.getName(), parsed.getTag(), Field.Label.REPEATED)
                .setTypeName(entry.getName());
    }

    private static FieldDescriptorProto.Builder addGroup(GroupElement parsed, DescriptorProto.Builder message) {
        DescriptorProto.Builder group = message.addNestedTypeBuilder().setName(parsed.getName());
        parsed.getFields().forEach(field -> addField(field, group));
        return add(message, parsed.getName().toLowerCase(Locale.ROOT), parsed.getTag(), parsed.getLabel())
                .setType(FieldDescriptorProto.Type.TYPE_GROUP)
                .setTypeName(parsed.getName());
    }

    private static FieldDescriptorProto.Builder add(
            DescriptorProto.Builder message, String name, int number, Field.@Nullable Label label) {
        return message.addFieldBuilder()
                .setName(name)
                .setNumber(number)
                .setLabel(
                        label == Field.Label.REPEATED
                                ? Label.LABEL_REPEATED
                                : label == Field.Label.REQUIRED ? Label.LABEL_REQUIRED : Label.LABEL_OPTIONAL);
    }

    private static FieldDescriptorProto.Builder setType(FieldDescriptorProto.Builder field, ProtoType type) {
        return type.isScalar()
                ? field.setType(FieldDescriptorProto.Type.valueOf(
                        "TYPE_" + type.toString().toUpperCase(Locale.ROOT)))
                : field.setTypeName(type.toString());
    }
}
