package io.github.ovcsort.kafka.internal.manifest;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.bind.Mappers;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.internal.value.JsonText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.MinimalPrettyPrinter;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The manifest's file: one JSON object. Its version covers the export's lines too. Fields may be added within a
 * version, and a reader passes over those that it does not know; any other change takes a new version.
 */
public final class ManifestFormat {
    private static final int LATEST_VERSION = 2;
    private static final String NAME = "ovc-sort-export";
    private static final String WHICH_FILE = "That of an export to OUT is OUT" + Manifest.SUFFIX + ".";
    /** Room for 200,000 partitions. */
    private static final int LARGEST = 16 * Sizes.MIB;

    private ManifestFormat() {}

    /** It takes no mapper, so an export works whichever jackson-annotations an application has. */
    public static String write(Manifest manifest) {
        StringWriter text = new StringWriter();
        ObjectWriteContext spaced = new ObjectWriteContext.Base() {
            @Override
            public PrettyPrinter getPrettyPrinter() {
                return new Spacing();
            }
        };
        try (JsonGenerator json = new JsonFactory().createGenerator(spaced, text)) {
            json.writeStartObject();
            writeText(json, "format", NAME);
            json.writeNumberProperty("version", manifest.version());
            writeText(json, "topic", manifest.topic());
            writeText(json, "topicId", manifest.topicId());
            json.writeArrayPropertyStart("partitions");
            for (PartitionRange range : manifest.partitions()) {
                json.writeStartObject()
                        .writeNumberProperty("partition", range.partition())
                        .writeNumberProperty("start", range.start())
                        .writeNumberProperty("end", range.end())
                        .writeEndObject();
            }
            json.writeEndArray();
            json.writeName("from").writeRawValue(String.valueOf(manifest.from()));
            json.writeName("to").writeRawValue(String.valueOf(manifest.to()));
            writeText(json, "order", manifest.order());
            json.writeArrayPropertyStart("fields");
            manifest.fields().forEach(field -> json.writeRawValue(JsonText.quote(field)));
            json.writeEndArray();
            writeText(json, "decimalMark", manifest.rules().decimalMark());
            writeText(json, "timeFormat", manifest.rules().timeFormat());
            writeText(json, "zone", manifest.rules().zone());
            writeText(json, "invalid", manifest.rules().invalid());
            json.writeBooleanProperty("latestPerKey", manifest.latestPerKey());
            json.writeBooleanProperty("valuesOnly", manifest.valuesOnly());
            json.writeBooleanProperty("decoded", manifest.decoded());
            writeText(json, "compression", manifest.compression());
            json.writeNumberProperty("count", manifest.count());
            json.writeNumberProperty("bytes", manifest.bytes());
            writeText(json, "sha256", manifest.sha256());
            if (manifest.version() > 1) {
                write(manifest.additions(), json);
            }
            json.writeEndObject();
        }
        return text + "\n";
    }

    private static void write(Additions additions, JsonGenerator json) {
        json.writeBooleanProperty("increment", additions.increment());
        json.writeBooleanProperty("keepTombstones", additions.keepTombstones());
        writeText(json, "fileFormat", additions.fileFormat());
        StoredFile dead = additions.deadLetters();
        json.writeName("deadLetters").writeRawValue(dead == null ? "null" : String.valueOf(dead.count()));
        json.writeName("deadLetterBytes").writeRawValue(dead == null ? "null" : String.valueOf(dead.bytes()));
        writeText(json, "deadLetterSha256", dead == null ? null : dead.sha256());
        writeText(json, "partitionBy", additions.partitionBy());
        writeText(json, "partitionZone", additions.partitionZone());
        json.writeArrayPropertyStart("files");
        for (StoredFile file : additions.files()) {
            json.writeStartObject();
            writeText(json, "path", file.path());
            json.writeNumberProperty("count", file.count()).writeNumberProperty("bytes", file.bytes());
            writeText(json, "sha256", file.sha256());
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    /** The escapes are those of the export's lines. */
    private static void writeText(JsonGenerator json, String name, @Nullable String text) {
        json.writeName(name).writeRawValue(text == null ? "null" : JsonText.quote(text));
    }

    /** A line for each field, partition and file. All else stays on its line. */
    private static final class Spacing extends MinimalPrettyPrinter {
        private static final long serialVersionUID = 1L;

        @Override
        public void beforeObjectEntries(JsonGenerator json) {
            json.writeRaw(isTop(json) ? "\n  " : "");
        }

        @Override
        public void writeObjectNameValueSeparator(JsonGenerator json) {
            json.writeRaw(": ");
        }

        @Override
        public void writeObjectEntrySeparator(JsonGenerator json) {
            json.writeRaw(isTop(json) ? ",\n  " : ", ");
        }

        @Override
        public void writeEndObject(JsonGenerator json, int entries) {
            json.writeRaw(isTop(json) ? "\n}" : "}");
        }

        @Override
        public void beforeArrayValues(JsonGenerator json) {
            json.writeRaw(inTable(json) ? "\n    " : "");
        }

        @Override
        public void writeArrayValueSeparator(JsonGenerator json) {
            json.writeRaw(inTable(json) ? ",\n    " : ", ");
        }

        @Override
        public void writeEndArray(JsonGenerator json, int values) {
            json.writeRaw(inTable(json) && values > 0 ? "\n  ]" : "]");
        }

        private static boolean isTop(JsonGenerator json) {
            return json.streamWriteContext().getParent().inRoot();
        }

        private static boolean inTable(JsonGenerator json) {
            String name = json.streamWriteContext().getParent().currentName();
            return "partitions".equals(name) || "files".equals(name);
        }
    }

    /** The manifest beside an export, or null if there is none that can be read. */
    public static @Nullable Manifest readIfAny(Path export) {
        Path path = Manifest.pathFor(export);
        try {
            return Files.isRegularFile(path) ? read(path) : null;
        } catch (FileException unreadable) {
            return null;
        }
    }

    public static Manifest read(Path path) {
        String name = Texts.escape(path.toString());
        try (InputStream in = Files.newInputStream(path)) {
            JsonNode json = JsonMapper.shared().readTree(in.readNBytes(LARGEST));
            if (!json.path("format").asString("").equals(NAME)) {
                throw new FileException(name + " is not the manifest of an export: its \"format\" is not \"" + NAME
                        + "\". " + WHICH_FILE);
            }
            int version = json.required("version").intValue();
            if (version < 1 || version > LATEST_VERSION) {
                throw new FileException(
                        name + " has format version " + version + ", and this release reads versions 1 to "
                                + LATEST_VERSION + ". Open it with a later release of ovc-sort.");
            }
            Manifest manifest = manifestOf(version, json);
            if (!manifest.additions().files().stream()
                    .allMatch(file -> file.path().matches("dt=[\\w+-]+/[^/]+"))) {
                throw new FileException(
                        name + " is damaged: it lists a file outside its partitions. Copy or export it again.");
            }
            return manifest;
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        } catch (JacksonException e) {
            if (!name.endsWith(Manifest.SUFFIX)) {
                throw new FileException(name + " is not a manifest, or is damaged. " + WHICH_FILE, e);
            }
            throw new FileException(
                    name + " is damaged: " + Texts.escape(e.getOriginalMessage()) + ". Copy or export it again.", e);
        } catch (LinkageError e) {
            throw Mappers.mismatched(e);
        }
    }

    private static Manifest manifestOf(int version, JsonNode json) {
        return new Manifest(
                version,
                text(json, "topic"),
                text(json, "topicId"),
                json.required("partitions")
                        .asArray()
                        .valueStream()
                        .map(range -> new PartitionRange(
                                range.required("partition").intValue(), number(range, "start"), number(range, "end")))
                        .toList(),
                json.hasNonNull("from") ? number(json, "from") : null,
                json.hasNonNull("to") ? number(json, "to") : null,
                text(json, "order"),
                json.required("fields")
                        .asArray()
                        .valueStream()
                        .map(JsonNode::asString)
                        .toList(),
                new FieldRules(
                        textOrNull(json, "decimalMark"),
                        textOrNull(json, "timeFormat"),
                        textOrNull(json, "zone"),
                        textOrNull(json, "invalid")),
                json.required("latestPerKey").booleanValue(),
                json.required("valuesOnly").booleanValue(),
                json.required("decoded").booleanValue(),
                text(json, "compression"),
                number(json, "count"),
                number(json, "bytes"),
                text(json, "sha256"),
                version == 1 ? Additions.NONE : additionsOf(json));
    }

    private static Additions additionsOf(JsonNode json) {
        return new Additions(
                json.required("increment").booleanValue(),
                json.required("keepTombstones").booleanValue(),
                text(json, "fileFormat"),
                json.hasNonNull("deadLetters")
                        ? new StoredFile(
                                "",
                                number(json, "deadLetters"),
                                number(json, "deadLetterBytes"),
                                text(json, "deadLetterSha256"))
                        : null,
                textOrNull(json, "partitionBy"),
                textOrNull(json, "partitionZone"),
                json.required("files")
                        .asArray()
                        .valueStream()
                        .map(file -> new StoredFile(
                                text(file, "path"), number(file, "count"), number(file, "bytes"), text(file, "sha256")))
                        .toList());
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
}
