package io.github.ovcsort.kafka.internal.schema;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.DescriptorValidationException;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.FileDescriptor;
import com.google.protobuf.TextFormat;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import io.github.ovcsort.kafka.internal.value.ValueType;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Links the compiled .proto files of a descriptor set or of a registry, and finds their messages. */
final class ProtobufFiles {
    /** Serializers register no reference for these. Each has a class of a like name in Google's jars. */
    private static final Pattern GOOGLES = Pattern.compile("google/(protobuf|type)/([a-z_]+)[.]proto");

    private static final Map<String, String> ODD_CLASSES = Map.of(
            "descriptor", "DescriptorProtos",
            "datetime", "DateTimeProto",
            "dayofweek", "DayOfWeekProto",
            "latlng", "LatLngProto",
            "timeofday", "TimeOfDayProto");

    /** Nor for this one, of which Confluent's documentation gives the fields. */
    private static final String CONFLUENTS_DECIMAL = """
            name: "confluent/type/decimal.proto" package: "confluent.type" syntax: "proto3"
            message_type {
              name: "Decimal"
              field { name: "value" number: 1 type: TYPE_BYTES }
              field { name: "precision" number: 2 type: TYPE_UINT32 }
              field { name: "scale" number: 3 type: TYPE_INT32 }
            }""";

    private final Map<String, FileDescriptorProto> unlinked = new LinkedHashMap<>();
    private final Map<String, FileDescriptor> linked = new HashMap<>();

    private ProtobufFiles() {}

    /** @param message the name of the values' message, or null if the set leaves no doubt */
    static ValueSchema ofSet(String source, byte[] bytes, @Nullable String message) throws IOException {
        ProtobufFiles files = new ProtobufFiles();
        List<FileDescriptorProto> set = FileDescriptorSet.parseFrom(bytes).getFileList();
        set.forEach(file -> files.unlinked.put(file.getName(), file));
        List<Descriptor> all = new ArrayList<>();
        List<Descriptor> outermost = new ArrayList<>();
        for (FileDescriptorProto file : set) {
            List<Descriptor> messages =
                    requireNonNull(files.link(file.getName())).getMessageTypes();
            addAll(messages, all);
            if (set.stream().noneMatch(other -> other.getDependencyList().contains(file.getName()))) {
                outermost.addAll(messages);
            }
        }
        outermost.removeIf(each -> all.stream().anyMatch(other -> !other.equals(each) && uses(other, each)));
        List<Descriptor> named = message == null
                ? outermost
                : all.stream()
                        .filter(each -> ("." + each.getFullName()).endsWith("." + message))
                        .toList();
        if (named.size() != 1) {
            throw new TopicException("Name the values' message with " + ExportOption.MESSAGE + ". " + source + " has "
                    + (named.isEmpty() ? all : named)
                            .stream()
                                    .map(each -> Texts.escape(each.getFullName()))
                                    .limit(20)
                                    .collect(joining(", "))
                    + ".");
        }
        return new ProtobufSchema(source, named.get(0));
    }

    private static void addAll(List<Descriptor> messages, List<Descriptor> all) {
        for (Descriptor message : messages) {
            all.add(message);
            addAll(message.getNestedTypes(), all);
        }
    }

    private static boolean uses(Descriptor user, Descriptor used) {
        return user.getFields().stream()
                .anyMatch(field -> field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                        && field.getMessageType().equals(used));
    }

    /**
     * Gives the way from the rest of a value's framing to its message.
     *
     * @param texts each file, as text or compiled in Base64, by the name that it is imported as, and the schema's own by the empty name
     */
    static Function<ByteBuffer, ValueSchema> ofRegistry(String source, Map<String, String> texts) throws IOException {
        ProtobufFiles files = new ProtobufFiles();
        for (Map.Entry<String, String> text : texts.entrySet()) {
            files.unlinked.put(text.getKey(), compile(text.getKey(), text.getValue()));
        }
        FileDescriptor file = withMessages(requireNonNull(files.link("")));
        Map<Descriptor, ValueSchema> schemas = new ConcurrentHashMap<>();
        return framing -> schemas.computeIfAbsent(
                messageAt(framing, file, source), message -> new ProtobufSchema(source, message));
    }

    private static FileDescriptorProto compile(String name, String text) throws IOException {
        if (!text.contains(";") && !text.contains("{")) {
            return FileDescriptorProto.parseFrom(Base64.getDecoder().decode(text));
        }
        try {
            return ProtoText.compile(name, text);
        } catch (NoClassDefFoundError e) {
            throw SchemaErrors.missingLibrary(
                    "The registry answers with .proto text, which", "com.squareup.wire:wire-schema-jvm", e);
        }
    }

    /** A file that is no more than one public import stands for the imported file. */
    private static FileDescriptor withMessages(FileDescriptor file) {
        return file.getMessageTypes().isEmpty() && file.getPublicDependencies().size() == 1
                ? withMessages(file.getPublicDependencies().get(0))
                : file;
    }

    /** Reads a count, and so many indexes into the file's messages and then the nested ones. None means the first. */
    private static Descriptor messageAt(ByteBuffer framing, FileDescriptor file, String source) {
        try {
            int count = readZigzag(framing);
            Descriptor message = file.getMessageTypes().get(count == 0 ? 0 : readZigzag(framing));
            for (int i = 1; i < Objects.checkIndex(count, ValueType.DEEPEST); i++) {
                message = message.getNestedTypes().get(readZigzag(framing));
            }
            return message;
        } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
            throw new UndecodableException("the value's framing names no message of " + source + ".");
        }
    }

    private static int readZigzag(ByteBuffer bytes) {
        int value = 0;
        for (int shift = 0; shift < Integer.SIZE; shift += 7) {
            byte next = bytes.get();
            value |= (next & 0x7F) << shift;
            if (next >= 0) {
                return (value >>> 1) ^ -(value & 1);
            }
        }
        return -1;
    }

    /** Null for a file that is not at hand, which does no harm if only options come from it. */
    private @Nullable FileDescriptor link(String name) throws IOException {
        FileDescriptorProto file = unlinked.remove(name);
        if (file == null) {
            if (linked.containsKey(name) || !name.equals("confluent/type/decimal.proto")) {
                return linked.computeIfAbsent(name, ProtobufFiles::googles);
            }
            file = TextFormat.parse(CONFLUENTS_DECIMAL, FileDescriptorProto.class);
        }
        FileDescriptorProto.Builder whole =
                file.toBuilder().clearDependency().clearPublicDependency().clearWeakDependency();
        // In proto2, bytes that are not UTF-8 would otherwise become replacement characters.
        whole.getOptionsBuilder().setJavaStringCheckUtf8(true);
        List<FileDescriptor> imports = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        for (int i = 0; i < file.getDependencyCount(); i++) {
            FileDescriptor imported = link(file.getDependency(i));
            if (imported == null) {
                missing.add(file.getDependency(i));
                continue;
            }
            if (file.getPublicDependencyList().contains(i)) {
                whole.addPublicDependency(imports.size());
            }
            whole.addDependency(imported.getName());
            imports.add(imported);
        }
        try {
            // A registry gives all its files one name.
            FileDescriptor built =
                    FileDescriptor.buildFrom(whole.setName(name).build(), imports.toArray(new FileDescriptor[0]));
            linked.put(name, built);
            return built;
        } catch (DescriptorValidationException e) {
            throw new IOException(
                    e.getMessage()
                            + (missing.isEmpty()
                                    ? ""
                                    : " It lacks " + String.join(" and ", missing)
                                            + ": register a reference, give protoc --include_imports, or for google/type add the library"
                                            + " com.google.api.grpc:proto-google-common-protos"),
                    e);
        }
    }

    private static @Nullable FileDescriptor googles(String name) {
        Matcher file = GOOGLES.matcher(name);
        if (!file.matches()) {
            return null;
        }
        String regular = Pattern.compile("(?:^|_)([a-z])")
                        .matcher(file.group(2))
                        .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT))
                + "Proto";
        try {
            return (FileDescriptor) Class.forName(
                            "com.google." + file.group(1) + "." + ODD_CLASSES.getOrDefault(file.group(2), regular))
                    .getMethod("getDescriptor")
                    .invoke(null);
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }
}
