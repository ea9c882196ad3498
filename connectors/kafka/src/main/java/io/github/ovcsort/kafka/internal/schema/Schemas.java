package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.schema.Registry.Entry;
import io.github.ovcsort.kafka.internal.schema.Registry.Reference;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The schemas of one export's values: one from a file, or those that the values name in a registry.
 *
 * <pre>
 * framed value = 0 id(4) [the indexes of a Protobuf message] encoding
 * </pre>
 *
 * The polling thread {@linkplain #fetchFor fetches}, so that the sort's tasks never wait for the network.
 */
public final class Schemas {
    /** An id is asked for once, whatever the answer, so this also bounds the requests that records can cause. */
    static final int MOST_IDS = 1000;

    private static final int MOST_REFERENCES = 200;
    private static final int LARGEST_FILE = 16 * Sizes.MIB;
    private static final int FRAMING_BYTES = 1 + Integer.BYTES;

    private final @Nullable Registry registry;
    private final Set<String> remarks = new ConcurrentSkipListSet<>();

    /** For each id, what reads the rest of a value's framing. */
    private final Map<Integer, Function<ByteBuffer, ValueSchema>> byId = new ConcurrentHashMap<>();

    /** With the framing of one of its values, in hexadecimal. */
    private final Map<ValueSchema, String> used = new ConcurrentHashMap<>();

    private @Nullable ValueSchema only;
    private int unknownIds;

    public Schemas(Registry registry) {
        this.registry = registry;
    }

    /** @param message the name of a Protobuf message, if the file has several */
    public Schemas(Path file, @Nullable String message) {
        this.registry = null;
        String name = Texts.escape(file.toString());
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(LARGEST_FILE + 1);
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        }
        only = parse(name, bytes, message);
        used.put(only, "");
    }

    private ValueSchema parse(String name, byte[] bytes, @Nullable String message) {
        String remedy = " Give " + ExportOption.SCHEMA
                + " an .avsc file, or a descriptor set from protoc --include_imports -o FILE.";
        if (bytes.length > LARGEST_FILE || name.endsWith(".proto")) {
            throw new FileException(name
                    + (name.endsWith(".proto") ? " is not compiled." : " is over " + Sizes.format(LARGEST_FILE) + ".")
                    + remedy);
        }
        // A descriptor set starts with the tag of its first file, which is also a line feed.
        boolean protobuf = bytes.length > 0 && bytes[0] == '\n' && !name.matches("(?is).*[.](avsc|json)");
        if (message != null && !protobuf) {
            throw new OptionException(ExportOption.MESSAGE + " names a Protobuf message, and " + name
                    + " is no descriptor set. Leave it out.");
        }
        try {
            return protobuf
                    ? ProtobufFiles.ofSet(name, bytes, message, remarks::add)
                    : new AvroSchema(name, List.of(bytes), false);
        } catch (TopicException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new FileException(
                    "Cannot use " + name + " as " + (protobuf ? "a descriptor set" : "an Avro schema") + ": "
                            + reasonOf(e) + "." + remedy,
                    e);
        } catch (NoClassDefFoundError e) {
            throw missingLibrary(protobuf, e);
        }
    }

    /** Makes sure that {@link #schemaOf} will know a value's id. It blocks, and one thread calls it. */
    public void fetchFor(byte[] bytes, int from, int to) {
        if (registry == null || !isFramed(bytes, from, to)) {
            return;
        }
        int id = Bytes.getInt(bytes, from + 1);
        if (byId.containsKey(id)) {
            return;
        }
        if (byId.size() == MOST_IDS) {
            throw new TopicException("The values name over " + Sizes.count(MOST_IDS)
                    + " schema ids, of which the registry lacks "
                    + Sizes.count(unknownIds) + ". If they are not in Confluent's framing, pass "
                    + ExportOption.SCHEMA.with("FILE") + " instead."
                    + " Otherwise export fewer at a time, with " + ExportOption.PARTITIONS + " or " + ExportOption.FROM
                    + ".");
        }
        Entry entry = registry.byId(id);
        if (entry == null) {
            unknownIds++;
            byId.put(id, framing -> {
                throw new UndecodableException("the value names schema " + id
                        + ", which the registry does not have. Check " + ExportOption.SCHEMA_REGISTRY + ".");
            });
        } else {
            byId.put(id, compile("schema " + id, entry, registry));
        }
    }

    public static boolean isFramed(byte[] bytes, int from, int to) {
        return to - from >= FRAMING_BYTES && bytes[from] == 0;
    }

    private Function<ByteBuffer, ValueSchema> compile(String source, Entry entry, Registry registry) {
        Map<String, String> texts = new LinkedHashMap<>();
        boolean protobuf = entry.type().equals("PROTOBUF");
        try {
            if (!entry.type().equals("JSON")) {
                addReferences(entry, registry, new HashSet<>(), texts);
            }
            texts.put("", entry.schema());
            if (protobuf) {
                return ProtobufFiles.ofRegistry(source, texts, remarks::add);
            }
            ValueSchema schema = switch (entry.type()) {
                case "AVRO" ->
                    new AvroSchema(
                            source,
                            texts.values().stream()
                                    .map(text -> text.getBytes(UTF_8))
                                    .toList(),
                            true);
                case "JSON" -> new JsonSchema(source, entry.schema());
                default -> throw new IOException("its type is " + entry.type() + ", and not AVRO, PROTOBUF or JSON");
            };
            return framing -> schema;
        } catch (TopicException | CancellationException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new TopicException("Cannot use " + source + " of the registry: " + reasonOf(e) + ".", e);
        } catch (NoClassDefFoundError e) {
            throw missingLibrary(protobuf, e);
        }
    }

    /** Adds each schema after those that it refers to. */
    private static void addReferences(Entry entry, Registry registry, Set<String> seen, Map<String, String> texts)
            throws IOException {
        for (Reference reference : entry.references()) {
            if (seen.add(reference.name())) {
                if (seen.size() > MOST_REFERENCES) {
                    throw new IOException("it has over " + MOST_REFERENCES + " references");
                }
                Entry referred = registry.byReference(reference, entry.type());
                addReferences(referred, registry, seen, texts);
                // An Avro schema may be referred to by the name of each type in it, and can be parsed only once.
                if (!entry.type().equals("AVRO") || !texts.containsValue(referred.schema())) {
                    texts.put(reference.name(), referred.schema());
                }
            }
        }
    }

    private static String reasonOf(Exception failure) {
        String message = requireNonNullElse(failure.getMessage(), failure.toString());
        return Texts.escape(message.lines().findFirst().orElse("").replaceFirst("\\.$", ""));
    }

    private static TopicException missingLibrary(boolean protobuf, NoClassDefFoundError failure) {
        return new TopicException(
                (protobuf
                                ? "Protobuf needs the library com.google.protobuf:protobuf-java"
                                : "Avro needs the library org.apache.avro:avro")
                        + ". Add it to the dependencies.",
                failure);
    }

    /**
     * Finds a value's schema, and moves the buffer past its framing. Any thread may call it.
     *
     * @throws UndecodableException if it names none
     */
    @SuppressWarnings("ByteBufferBackingArray") // Every caller wraps a whole array.
    public ValueSchema schemaOf(ByteBuffer value) {
        if (only != null) {
            return only;
        }
        if (!isFramed(value.array(), value.position(), value.limit())) {
            throw new UndecodableException("the value does not start with a zero and a schema's id, as those of"
                    + " Confluent's serializers do. For bare values, pass " + ExportOption.SCHEMA.with("FILE") + ".");
        }
        value.get();
        return requireNonNull(byId.get(value.getInt())).apply(value);
    }

    /** Notes that a value with this framing is part of the export. Any thread may call it. */
    public void noteUse(ValueSchema schema, byte[] bytes, int from, int to) {
        if (!used.containsKey(schema)) {
            used.putIfAbsent(schema, HexFormat.of().formatHex(bytes, from, to));
        }
    }

    /** The schemas in use, from the lowest id up. */
    public List<ValueSchema> inUse() {
        Function<ValueSchema, String> id =
                schema -> requireNonNull(used.get(schema)).substring(0, 2 * FRAMING_BYTES);
        return used.keySet().stream()
                .sorted(Comparator.comparing(id).thenComparing(ValueSchema::label))
                .toList();
    }

    /** The schemas in use so far, as text for {@link #restore}. */
    public List<String> used() {
        return only != null ? List.of() : List.copyOf(used.values());
    }

    /** Fetches the schemas that an earlier part of the export has used. */
    public void restore(List<String> framings) {
        for (String framing : framings) {
            byte[] bytes = HexFormat.of().parseHex(framing);
            fetchFor(bytes, 0, bytes.length);
            try {
                noteUse(schemaOf(ByteBuffer.wrap(bytes)), bytes, 0, bytes.length);
            } catch (UndecodableException e) {
                throw new TopicException("Cannot go on with the records that were read before: " + Wording.of(e), e);
            }
        }
    }

    /** What the values have shown that may not be meant. */
    public Set<String> remarks() {
        return remarks;
    }
}
