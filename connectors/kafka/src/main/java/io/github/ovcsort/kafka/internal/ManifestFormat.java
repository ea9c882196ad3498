package io.github.ovcsort.kafka.internal;

import static java.util.stream.Collectors.joining;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.bind.Mappers;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The manifest's file: one JSON object. Its version covers the export's lines too. Fields may be added within a
 * version, and a reader passes over those that it does not know; any other change takes a new version.
 */
public final class ManifestFormat {
    static final int VERSION = 1;

    private static final String NAME = "ovc-sort-export";
    /** Room for 200,000 partitions. */
    private static final int LARGEST = 16 * Sizes.MIB;

    @SuppressWarnings("InlineFormatString") // On its own, it shows the file as it looks.
    private static final String TEMPLATE = """
            {
              "format": "%s",
              "version": %d,
              "topic": %s,
              "topicId": %s,
              "partitions": [
            %s
              ],
              "from": %s,
              "to": %s,
              "order": %s,
              "fields": [%s],
              "decimalMark": %s,
              "timeFormat": %s,
              "zone": %s,
              "invalid": %s,
              "latestPerKey": %b,
              "valuesOnly": %b,
              "decoded": %b,
              "compression": %s,
              "count": %d,
              "bytes": %d,
              "sha256": %s
            }
            """;

    private ManifestFormat() {}

    public static String write(Manifest manifest) {
        return String.format(
                Locale.ROOT,
                TEMPLATE,
                NAME,
                manifest.version(),
                JsonText.quote(manifest.topic()),
                JsonText.quote(manifest.topicId()),
                manifest.partitions().stream().map(ManifestFormat::write).collect(joining(",\n")),
                manifest.from(),
                manifest.to(),
                JsonText.quote(manifest.order()),
                manifest.fields().stream().map(JsonText::quote).collect(joining(", ")),
                quoteOrNull(manifest.rules().decimalMark()),
                quoteOrNull(manifest.rules().timeFormat()),
                quoteOrNull(manifest.rules().zone()),
                quoteOrNull(manifest.rules().invalid()),
                manifest.latestPerKey(),
                manifest.valuesOnly(),
                manifest.decoded(),
                JsonText.quote(manifest.compression()),
                manifest.count(),
                manifest.bytes(),
                JsonText.quote(manifest.sha256()));
    }

    private static String quoteOrNull(@Nullable String text) {
        return text == null ? "null" : JsonText.quote(text);
    }

    private static String write(Range range) {
        return "    {\"partition\": " + range.partition() + ", \"start\": " + range.start() + ", \"end\": "
                + range.end() + "}";
    }

    public static Manifest read(Path path) {
        String name = Texts.escape(path.toString());
        try (InputStream in = Files.newInputStream(path)) {
            JsonNode json = JsonMapper.shared().readTree(in.readNBytes(LARGEST));
            if (!json.path("format").asString("").equals(NAME)) {
                throw new FileException(
                        name + " is not the manifest of an export: its \"format\" is not \"" + NAME + "\".");
            }
            int version = json.required("version").intValue();
            if (version != VERSION) {
                throw new FileException(name + " has format version " + version + ", and this release reads version "
                        + VERSION + ". Open it with a later release of ovc-sort.");
            }
            return fromVersion1(json);
        } catch (IOException e) {
            throw IoErrors.reading(name, e);
        } catch (JacksonException e) {
            throw new FileException(
                    name + " is damaged: " + Texts.escape(e.getOriginalMessage()) + ". Copy or export it again.", e);
        } catch (LinkageError e) {
            throw Mappers.mismatched(e);
        }
    }

    private static Manifest fromVersion1(JsonNode json) {
        return new Manifest(
                1,
                text(json, "topic"),
                text(json, "topicId"),
                json.required("partitions")
                        .asArray()
                        .valueStream()
                        .map(range -> new Range(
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
                text(json, "sha256"));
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
