package io.github.ovcsort.kafka.internal.manifest;

import static java.util.stream.Collectors.joining;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.value.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads the manifests of every version. A version covers the export's lines too. Fields may be added within one, so those
 * that are unknown are passed over; any other change takes a new version.
 */
public final class ManifestReader {
    private static final String WHICH_FILE = "That of an export to OUT is OUT" + ManifestNames.SUFFIX
            + ", and that of OUT.parquet is _OUT.parquet" + ManifestNames.SUFFIX + ".";

    /** Room for 100,000 partitions. */
    private static final int LARGEST = 32 * Sizes.MIB;

    private ManifestReader() {}

    /** Null unless there is a manifest that can be read. */
    public static @Nullable Manifest readIfAny(Path path) {
        try {
            return Files.isRegularFile(path) ? read(path) : null;
        } catch (FileException unreadable) {
            return null;
        }
    }

    public static Manifest read(Path given) {
        Path path = ManifestNames.find(given);
        String name = Texts.escape(path.toString());
        try (InputStream in = Files.newInputStream(path)) {
            return manifestOf(parse(in.readNBytes(LARGEST)), name);
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        } catch (JacksonException e) {
            if (!name.endsWith(ManifestNames.SUFFIX)) {
                throw new FileException(name + " is not a manifest, or is damaged. " + WHICH_FILE, e);
            }
            throw new FileException(
                    name + " is damaged: " + Texts.escape(e.getOriginalMessage()) + ". Copy or export it again.", e);
        }
    }

    /** An export reads the manifests beside it, so like the writer this takes no mapper. */
    private static JsonNode parse(byte[] bytes) {
        try (JsonParser parser = new JsonFactory().createParser(ObjectReadContext.empty(), bytes)) {
            return parser.nextToken() == null ? JsonNodeFactory.instance.missingNode() : treeAt(parser);
        }
    }

    private static JsonNode treeAt(JsonParser parser) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        return switch (parser.currentToken()) {
            case START_OBJECT -> {
                ObjectNode object = nodes.objectNode();
                for (String name; (name = parser.nextName()) != null; ) {
                    parser.nextToken();
                    object.set(name, treeAt(parser));
                }
                yield object;
            }
            case START_ARRAY -> {
                ArrayNode array = nodes.arrayNode();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    array.add(treeAt(parser));
                }
                yield array;
            }
            case VALUE_STRING -> nodes.stringNode(parser.getString());
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> nodes.numberNode(parser.getDecimalValue());
            case VALUE_TRUE, VALUE_FALSE -> nodes.booleanNode(parser.getBooleanValue());
            default -> nodes.nullNode();
        };
    }

    /** A tree as one line of JSON, which {@code toString} would take a mapper for. */
    private static String lineOf(JsonNode json) {
        if (json.isObject()) {
            return json.propertyStream()
                    .map(field -> JsonText.quote(field.getKey()) + ":" + lineOf(field.getValue()))
                    .collect(joining(",", "{", "}"));
        }
        if (json.isArray()) {
            return json.valueStream().map(ManifestReader::lineOf).collect(joining(",", "[", "]"));
        }
        return json.isString() ? JsonText.quote(json.asString()) : json.isNull() ? "null" : json.asString();
    }

    private static Manifest manifestOf(JsonNode json, String name) {
        if (!json.path("format").asString("").equals(ManifestWriter.FORMAT)) {
            throw new FileException(name + " is not the manifest of an export: its \"format\" is not \""
                    + ManifestWriter.FORMAT + "\". " + WHICH_FILE);
        }
        int version = json.required("version").intValue();
        if (version < 1 || version > Manifest.VERSION) {
            throw new FileException(name + " has format version " + version + ", and this release reads versions 1 to "
                    + Manifest.VERSION + ". Open it with a later release of ovc-sort.");
        }
        if (version == 1) {
            // It knew only whole exports to one file of lines.
            json.asObject()
                    .put("increment", false)
                    .put("keepTombstones", false)
                    .put("fileFormat", Arrangement.LINES)
                    .putArray("files");
        }
        Contents contents = contentsOf(json);
        if (!contents.parts().stream().allMatch(file -> file.path().matches("dt=[\\w+-]+/[^/\\\\]+"))) {
            throw new FileException(
                    name + " is damaged: it lists a file outside its partitions. Copy or export it again.");
        }
        String columns = json.hasNonNull("columns") ? lineOf(json.required("columns")) : null;
        return new Manifest(version, coverageOf(json), arrangementOf(json), contents, columns);
    }

    private static Coverage coverageOf(JsonNode json) {
        return new Coverage(
                text(json, "topic"),
                text(json, "topicId"),
                numberOrNull(json, "snapshotTime"),
                numberOrNull(json, "deleteRetentionMs"),
                list(json, "partitions")
                        .map(ManifestReader::rangeOf)
                        .sorted(Comparator.comparingInt(PartitionRange::partition))
                        .toList(),
                numberOrNull(json, "from"),
                numberOrNull(json, "to"),
                flag(json, "increment"));
    }

    private static PartitionRange rangeOf(JsonNode json) {
        return new PartitionRange(
                json.required("partition").intValue(),
                number(json, "start"),
                number(json, "end"),
                json.hasNonNull("leaderEpoch") ? json.required("leaderEpoch").intValue() : null,
                numberOrNull(json, "time"),
                deferredOf(json.path("takenUp")),
                deferredOf(json.path("deferred")));
    }

    private static @Nullable Deferred deferredOf(JsonNode json) {
        return json.isObject()
                ? new Deferred(number(json, "offset"), number(json, "timestamp"), number(json, "tombstones"))
                : null;
    }

    private static Arrangement arrangementOf(JsonNode json) {
        return new Arrangement(
                text(json, "order"),
                list(json, "fields").map(JsonNode::asString).toList(),
                new FieldRules(
                        textOrNull(json, "decimalMark"),
                        textOrNull(json, "timeFormat"),
                        textOrNull(json, "zone"),
                        textOrNull(json, "invalid")),
                flag(json, "latestPerKey"),
                flag(json, "keepTombstones"),
                flag(json, "valuesOnly"),
                flag(json, "decoded"),
                text(json, "fileFormat"),
                textOrNull(json, "partitionBy"),
                textOrNull(json, "partitionZone"));
    }

    private static Contents contentsOf(JsonNode json) {
        StoredFile deadLetters = json.hasNonNull("deadLetters")
                ? new StoredFile(
                        "",
                        number(json, "deadLetters"),
                        number(json, "deadLetterBytes"),
                        text(json, "deadLetterSha256"))
                : null;
        return new Contents(
                fileOf("", json),
                list(json, "files")
                        .map(file -> fileOf(text(file, "path"), file))
                        .toList(),
                deadLetters,
                text(json, "compression"));
    }

    private static StoredFile fileOf(String path, JsonNode json) {
        return new StoredFile(path, number(json, "count"), number(json, "bytes"), text(json, "sha256"));
    }

    private static Stream<JsonNode> list(JsonNode json, String field) {
        return json.required(field).asArray().valueStream();
    }

    private static boolean flag(JsonNode json, String field) {
        return json.required(field).booleanValue();
    }

    private static String text(JsonNode json, String field) {
        return json.required(field).asString();
    }

    private static @Nullable String textOrNull(JsonNode json, String field) {
        return json.hasNonNull(field) ? text(json, field) : null;
    }

    private static long number(JsonNode json, String field) {
        return json.required(field).longValue();
    }

    private static @Nullable Long numberOrNull(JsonNode json, String field) {
        return json.hasNonNull(field) ? number(json, field) : null;
    }
}
