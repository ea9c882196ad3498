package io.github.ovcsort.kafka.internal.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.schema.RegistryEntry.Reference;
import io.github.ovcsort.kafka.internal.value.UndecodableException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The schemas that values name by their {@link SchemaId}s. Each is fetched and parsed once. */
final class RegistrySchemas implements Schemas {
    /** An id is asked for once, whatever the answer, so this also bounds the requests that records can cause. */
    private static final int MOST_IDS = 1000;

    private static final int MOST_REFERENCES = 200;

    /** Karapace answers a user who may not read a schema as if there were none. */
    private static final String IF_UNKNOWN =
            "Check " + ExportOption.SCHEMA_REGISTRY + ", and that its user may read the subject.";

    /** @param schemas reads the rest of a value's framing. Null if the registry lacks the id. */
    private record Fetched(SchemaId id, @Nullable Function<ByteBuffer, ValueSchema> schemas) {}

    /** Where a schema was first met: its id, and the rest of that framing in hexadecimal. */
    private record Origin(SchemaId id, String rest) {}

    private final RegistryClient registry;
    private final Map<SchemaId, Fetched> fetched = new ConcurrentHashMap<>();
    private final Map<ValueSchema, Origin> origins = new ConcurrentHashMap<>();
    private final Set<ValueSchema> used = ConcurrentHashMap.newKeySet();

    RegistrySchemas(RegistryClient registry) {
        this.registry = registry;
    }

    @Override
    public void fetchFor(PackedRecord record) {
        ByteBuffer header = SchemaId.headerOf(record);
        if (header != null || SchemaId.startsValueOf(record)) {
            SchemaId id = SchemaId.read(header != null ? header : record.valueBuffer());
            if (id != null && !fetched.containsKey(id)) {
                fetch(id);
            }
        }
    }

    /** Returns whether the registry has it. */
    private boolean fetch(SchemaId id) {
        if (fetched.size() == MOST_IDS) {
            throw new TopicException("The values name over " + Sizes.count(MOST_IDS)
                    + " schema ids, of which the registry lacks "
                    + Sizes.count(unknownIds().size())
                    + ". If they are not in Confluent's framing, pass " + ExportOption.SCHEMA.with("FILE")
                    + " instead. Otherwise export fewer at a time, with " + ExportOption.PARTITIONS + " or "
                    + ExportOption.FROM + ".");
        }
        RegistryEntry entry = registry.byId(id);
        fetched.put(id, new Fetched(id, entry == null ? null : compile("schema " + id, entry)));
        return entry != null;
    }

    private Function<ByteBuffer, ValueSchema> compile(String source, RegistryEntry entry) {
        if (entry.scramblingRule() != null) {
            throw new TopicException("The values of " + source + " are encrypted or re-encoded under its rule "
                    + Texts.quote(entry.scramblingRule()) + ", which an export cannot undo. Leave out "
                    + ExportOption.SCHEMA_REGISTRY + " to keep their bytes, or give the library's decoder() a"
                    + " deserializer that has the keys.");
        }
        Map<String, String> texts = new LinkedHashMap<>();
        boolean protobuf = entry.type().equals("PROTOBUF");
        try {
            if (!entry.type().equals("JSON")) {
                addReferences(entry, new HashSet<>(), texts);
            }
            texts.put("", entry.schema());
            if (protobuf) {
                return ProtobufFiles.ofRegistry(source, texts);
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
            throw new TopicException("Cannot use " + source + " of the registry: " + SchemaErrors.reasonOf(e) + ".", e);
        } catch (NoClassDefFoundError e) {
            throw SchemaErrors.missingLibrary(protobuf, e);
        }
    }

    /** Adds each schema after those that it refers to. */
    private void addReferences(RegistryEntry entry, Set<String> seen, Map<String, String> texts) throws IOException {
        for (Reference reference : entry.references()) {
            if (seen.add(reference.name())) {
                if (seen.size() > MOST_REFERENCES) {
                    throw new IOException("it has over " + MOST_REFERENCES + " references");
                }
                RegistryEntry referred = registry.byReference(reference);
                addReferences(referred, seen, texts);
                // An Avro schema may be referred to by the name of each type in it, and can be parsed only once.
                if (!entry.type().equals("AVRO") || !texts.containsValue(referred.schema())) {
                    texts.put(reference.name(), referred.schema());
                }
            }
        }
    }

    @Override
    public DecodedValue decode(PackedRecord record) {
        ByteBuffer header = SchemaId.headerOf(record);
        if (header == null && !SchemaId.startsValueOf(record)) {
            throw new UndecodableException("the value does not start with a zero and a schema's id, as those of"
                    + " Confluent's serializers do. For bare values, pass " + ExportOption.SCHEMA.with("FILE") + ".");
        }
        ByteBuffer framing = header != null ? header : record.valueBuffer();
        SchemaId id = SchemaId.read(framing);
        if (id == null) {
            throw new UndecodableException("the header " + SchemaId.HEADER + " holds neither a GUID nor an id.");
        }
        ValueSchema schema = schemaOf(id, framing);
        return schema.decode(record.bytes, header != null ? record.valueFrom() : framing.position(), record.valueTo());
    }

    /** Moves the buffer past the rest of the framing. */
    @SuppressWarnings("ByteBufferBackingArray") // Every caller wraps a whole array.
    private ValueSchema schemaOf(SchemaId id, ByteBuffer rest) {
        Function<ByteBuffer, ValueSchema> schemas = requireNonNull(fetched.get(id)).schemas;
        if (schemas == null) {
            throw new UndecodableException(
                    "the value names schema " + id + ", which the registry does not have. " + IF_UNKNOWN);
        }
        int from = rest.position();
        ValueSchema schema = schemas.apply(rest);
        if (!origins.containsKey(schema)) {
            origins.putIfAbsent(schema, new Origin(id, HexFormat.of().formatHex(rest.array(), from, rest.position())));
        }
        return schema;
    }

    @Override
    public void noteUse(ValueSchema schema) {
        if (!used.contains(schema)) {
            used.add(schema);
        }
    }

    /** GUIDs tell no age. They come after the ids, since producers move on from those to them. */
    @Override
    public List<ValueSchema> inUse() {
        Comparator<SchemaId> byAge = Comparator.comparing(SchemaId::isGuid)
                .thenComparingLong(SchemaId::high)
                .thenComparingLong(SchemaId::low);
        return used.stream()
                .sorted(Comparator.comparing((ValueSchema schema) -> originOf(schema).id, byAge)
                        .thenComparing(ValueSchema::label))
                .toList();
    }

    private Origin originOf(ValueSchema schema) {
        return requireNonNull(origins.get(schema));
    }

    private List<String> unknownIds() {
        return fetched.values().stream()
                .filter(each -> each.schemas == null)
                .map(each -> each.id.toString())
                .sorted()
                .toList();
    }

    @Override
    public void requireSomeSchema() {
        List<String> unknown = unknownIds();
        if (!unknown.isEmpty() && unknown.size() == fetched.size()) {
            throw new TopicException("The registry has none of the schemas that the values name, such as "
                    + unknown.stream().limit(3).collect(joining(", ")) + ", so all would be dead letters. "
                    + IF_UNKNOWN);
        }
    }

    @Override
    public void save(SavedState.Writer state) {
        List<Fetched> all = List.copyOf(fetched.values());
        state.put(all.size());
        all.forEach(each -> putId(each.id, state).put(each.schemas != null));
        List<ValueSchema> inUse = inUse();
        state.put(inUse.size());
        inUse.stream()
                .map(this::originOf)
                .forEach(origin -> putId(origin.id, state).put(origin.rest));
    }

    @Override
    public void restore(SavedState.Reader saved) {
        for (int left = saved.takeInt(); left > 0; left--) {
            SchemaId id = takeId(saved);
            boolean wasKnown = saved.takeBoolean();
            // The checkpoint holds the records of an unknown id as dead letters, which they must not stay.
            if (fetch(id) != wasKnown) {
                throw new TopicException("Cannot go on with the records that were read before: the registry "
                        + (wasKnown ? "no longer has" : "did not then have") + " schema " + id
                        + ". Delete the directory of the checkpoint, and start again.");
            }
        }
        for (int left = saved.takeInt(); left > 0; left--) {
            used.add(schemaOf(takeId(saved), ByteBuffer.wrap(HexFormat.of().parseHex(saved.takeText()))));
        }
    }

    private static SavedState.Writer putId(SchemaId id, SavedState.Writer state) {
        return state.put(id.isGuid()).put(id.high()).put(id.low());
    }

    private static SchemaId takeId(SavedState.Reader saved) {
        return new SchemaId(saved.takeBoolean(), saved.takeLong(), saved.takeLong());
    }
}
