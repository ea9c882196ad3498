package io.github.ovcsort.kafka.internal.manifest;

import io.github.ovcsort.kafka.internal.value.JsonText;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.PrettyPrinter;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.util.MinimalPrettyPrinter;

/**
 * Writes a manifest as one JSON object. It takes no mapper, so an export works whichever jackson-annotations an
 * application has.
 */
public final class ManifestWriter {
    static final String FORMAT = "ovc-sort-export";

    private final JsonGenerator json;

    private ManifestWriter(JsonGenerator json) {
        this.json = json;
    }

    public static String toJson(Manifest manifest) {
        StringWriter text = new StringWriter();
        ObjectWriteContext spaced = new ObjectWriteContext.Base() {
            @Override
            public PrettyPrinter getPrettyPrinter() {
                return new Spacing();
            }
        };
        try (JsonGenerator json = new JsonFactory().createGenerator(spaced, text)) {
            new ManifestWriter(json).write(manifest);
        }
        return text + "\n";
    }

    private void write(Manifest manifest) {
        json.writeStartObject();
        text("format", FORMAT);
        literal("version", manifest.version());
        write(manifest.coverage());
        write(manifest.arrangement());
        write(manifest.contents());
        literal("columns", manifest.columns());
        json.writeEndObject();
    }

    private void write(Coverage coverage) {
        text("topic", coverage.topic());
        text("topicId", coverage.topicId());
        literal("snapshotTime", coverage.snapshotTime());
        literal("deleteRetentionMs", coverage.deleteRetentionMs());
        json.writeArrayPropertyStart("partitions");
        coverage.partitions().forEach(this::write);
        json.writeEndArray();
        literal("from", coverage.from());
        literal("to", coverage.to());
        literal("increment", coverage.increment());
    }

    private void write(PartitionRange range) {
        json.writeStartObject();
        literal("partition", range.partition());
        literal("start", range.start());
        literal("end", range.end());
        literal("leaderEpoch", range.leaderEpoch());
        literal("time", range.time());
        writeIfAny("takenUp", range.takenUp());
        writeIfAny("deferred", range.deferred());
        json.writeEndObject();
    }

    private void writeIfAny(String name, @Nullable Deferred records) {
        if (records != null) {
            json.writeObjectPropertyStart(name);
            literal("offset", records.offset());
            literal("timestamp", records.timestamp());
            literal("tombstones", records.tombstones());
            json.writeEndObject();
        }
    }

    private void write(Arrangement arrangement) {
        text("order", arrangement.order());
        json.writeArrayPropertyStart("fields");
        arrangement.fields().forEach(field -> json.writeRawValue(JsonText.quote(field)));
        json.writeEndArray();
        text("decimalMark", arrangement.rules().decimalMark());
        text("timeFormat", arrangement.rules().timeFormat());
        text("zone", arrangement.rules().zone());
        text("invalid", arrangement.rules().invalid());
        literal("latestPerKey", arrangement.latestPerKey());
        literal("keepTombstones", arrangement.keepTombstones());
        literal("valuesOnly", arrangement.valuesOnly());
        literal("decoded", arrangement.decoded());
        text("fileFormat", arrangement.fileFormat());
        text("partitionBy", arrangement.partitionBy());
        text("partitionZone", arrangement.partitionZone());
    }

    private void write(Contents contents) {
        text("compression", contents.compression());
        writeSums(contents.total());
        StoredFile dead = contents.deadLetters();
        literal("deadLetters", dead == null ? null : dead.count());
        literal("deadLetterBytes", dead == null ? null : dead.bytes());
        text("deadLetterSha256", dead == null ? null : dead.sha256());
        json.writeArrayPropertyStart("files");
        for (StoredFile file : contents.parts()) {
            json.writeStartObject();
            text("path", file.path());
            writeSums(file);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    private void writeSums(StoredFile file) {
        literal("count", file.count());
        literal("bytes", file.bytes());
        text("sha256", file.sha256());
    }

    /** The escapes are those of the export's lines. */
    private void text(String name, @Nullable String text) {
        literal(name, text == null ? null : JsonText.quote(text));
    }

    /** Writes a value whose text is JSON already. */
    private void literal(String name, @Nullable Object value) {
        json.writeName(name).writeRawValue(String.valueOf(value));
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
}
