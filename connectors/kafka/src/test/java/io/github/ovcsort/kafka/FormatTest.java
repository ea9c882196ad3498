package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Topic.lines;
import static io.github.ovcsort.kafka.Topic.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.github.ovcsort.files.InvalidValues;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.kafka.ExportManifest.OffsetRange;
import io.github.ovcsort.kafka.error.TopicException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Timeout(120)
class FormatTest {
    /** These files never change: a new format gets new ones beside them. */
    private static final Path GOLDEN = Path.of("src/test/resources/golden/version-1.jsonl");

    private static final Path GOLDEN_FIELDS = GOLDEN.resolveSibling("version-1-fields.jsonl");

    private static final Path GOLDEN_DAYS = GOLDEN.resolveSibling("version-2/days.jsonl");
    private static final Path GOLDEN_PARQUET = GOLDEN.resolveSibling("version-2/sales.parquet");

    private static final Path GOLDEN_DEFERRED = GOLDEN.resolveSibling("version-3/deferred.jsonl");

    @TempDir
    Path directory;

    @Test
    void theSameRecordsStillGiveTheGoldenFiles() throws IOException {
        Topic topic = Topic.create("golden", 3, Map.of());
        List<Header> headers = List.of(
                new RecordHeader("trace", utf8("1")),
                new RecordHeader("trace", (byte[]) null),
                new RecordHeader("", new byte[0]),
                new RecordHeader("\"ü\"", new byte[] {(byte) 0xC0, (byte) 0x80}));
        topic.add(new ProducerRecord<>(
                "golden", 2, 1_700_000_000_002L, new byte[] {(byte) 0xFF, 0}, utf8("{\"a\": [1]}"), headers));
        topic.add(0, 1_700_000_000_003L, "deleted", null).add(0, 1_700_000_000_001L, null, "");
        topic.add(2, 1_700_000_000_002L, "", "\\/\b\f\n\r\t\0\033\177\u0085\u2028\u2029 é€😀\uFFFD");
        Path file = directory.resolve("out.jsonl");

        TopicExport.of(topic.snapshot().from(Instant.ofEpochSecond(1_700_000_000)))
                .writeTo(file);

        assertMatches(file, GOLDEN);
    }

    @Test
    void theSameFieldsAndRulesStillGiveTheGoldenFiles() throws IOException {
        Topic topic = Topic.create("golden-fields", 1, Map.of())
                .add(0, 1, "a", "{\"total\":\"1\"}")
                .add(0, 2, "b", "{\"total\":\"9,5\",\"at\":\"02.02.2026 09:00\"}")
                .add(0, 3, "c", "{\"total\":\"1.000,5\",\n\"at\":\"01.03.2026 09:00\"}")
                .add(0, 4, "d", "{\"total\":\"n/a\"}")
                .add(0, 5, "a", "{\"total\":\"9,50\",\"at\":\"01.03.2026 09:00\"}");
        Path file = directory.resolve("out.jsonl");

        ExportManifest manifest = topic.export()
                .by("total:number:desc", "at:time")
                .decimalComma()
                .timeFormat("dd.MM.yyyy HH:mm")
                .zone(ZoneId.of("Europe/Paris"))
                .invalid(InvalidValues.FIRST)
                .latestPerKey()
                .valuesOnly()
                .writeTo(file);

        assertMatches(file, GOLDEN_FIELDS);
        assertThat(ExportManifest.read(ExportManifest.pathFor(file))).isEqualTo(manifest);
        ExportManifest.read(ExportManifest.pathFor(GOLDEN_FIELDS)).verify(GOLDEN_FIELDS);
    }

    @Test
    void theSameIncrementStillGivesTheGoldenFilesOfVersion2() throws Exception {
        String sale = Encoded.record("Sale", "total 'long'", "tags {'type':'array','items':'string'}");
        Topic topic = Topic.create("golden-increment", 1, Map.of()).add(0, 1, "gone", "exported before");
        ExportManifest first = topic.export().writeTo(OutputStream.nullOutputStream());
        byte[] value = Encoded.avro(sale, "{'total':7,'tags':['é']}");
        topic.add(new ProducerRecord<>(topic.name(), 0, 1_700_086_400_000L, utf8("new"), value));
        topic.add(0, 1_700_000_000_000L, "gone", null).add(0, 1_700_000_000_000L, "bad", "no Avro");
        Path days = directory.resolve(GOLDEN_DAYS.getFileName());
        Path parquet = directory.resolve(GOLDEN_PARQUET.getFileName());
        TopicExport export = TopicExport.of(topic.snapshot().after(first))
                .latestPerKey()
                .keepTombstones()
                .schema(Files.writeString(directory.resolve("sale.avsc"), sale))
                .deadLetters(directory.resolve("dead.jsonl"));

        ExportManifest manifest = export.partitionBy(ChronoUnit.DAYS).writeTo(days);
        export.writeTo(parquet);

        assertHasFieldsOf(days, GOLDEN_DAYS);
        manifest.verify(GOLDEN_DAYS);
        assertThat(directory.resolve("dead.jsonl")).hasSameBinaryContentAs(GOLDEN_DAYS.resolveSibling("dead.jsonl"));
        // Another release of Parquet or zstd may pack the same rows differently.
        String rows = "SELECT typeof(COLUMNS(*)), COLUMNS(*)::VARCHAR FROM '%s'";
        assertThat(ParquetTest.query(rows.formatted(parquet)))
                .hasSize(2)
                .isEqualTo(ParquetTest.query(rows.formatted(GOLDEN_PARQUET)));
        for (Path golden : List.of(GOLDEN_DAYS, GOLDEN_PARQUET)) {
            ExportManifest stored = ExportManifest.read(ExportManifest.pathFor(golden));
            stored.verify(golden);
            assertThat(List.of(stored.count(), stored.deadLetters())).containsExactly(2L, 1L);
        }
    }

    @Test
    void theSameIncrementStillGivesTheGoldenFilesOfVersion3() throws IOException {
        Topic topic = Topic.create("golden-deferred", 2, Map.of("cleanup.policy", "compact"));
        topic.add(0, 10, "a", "1").add(0, 25, "b", "2").add(0, 40, "a", null).add(0, 15, "c", "3");
        ExportManifest first = Topic.manifestOf(topic.snapshot().to(Instant.ofEpochMilli(20)));
        topic.add(1, 5, "d", "4");
        Path file = directory.resolve("out.jsonl");

        ExportManifest manifest = TopicExport.of(topic.snapshot().after(first).to(Instant.ofEpochMilli(30)))
                .writeTo(file);

        assertThat(manifest.version()).isEqualTo(3);
        assertMatches(file, GOLDEN_DEFERRED);
        ExportManifest stored = ExportManifest.read(ExportManifest.pathFor(GOLDEN_DEFERRED));
        stored.verify(GOLDEN_DEFERRED);
        assertThat(ExportManifest.pathFor(GOLDEN_DEFERRED)).hasContent(stored.toJson());
    }

    @ParameterizedTest
    @CsvSource({"version-1.jsonl, 2", "version-2/days.jsonl, 4", "version-2/sales.parquet, 4"})
    void theGoldenManifestsOfEarlierVersionsStartAnIncrement(String name, int end) throws IOException {
        ExportManifest golden = ExportManifest.read(ExportManifest.pathFor(GOLDEN.resolveSibling(name)));
        Topic topic = Topic.create(3).add(2, 1, "k", "before").add(2, 1, "k", "before");
        IntStream.range(0, end).forEach(offset -> topic.add(0, 1, "k", "before"));
        String id = JsonMapper.shared()
                .readTree(Topic.manifestOf(topic.snapshot()).toJson())
                .get("topicId")
                .asString();
        // The stored bytes, but for what ties them to a topic that is long gone.
        String json = Files.readString(GOLDEN.resolveSibling(name + ".manifest.json"))
                .replace('"' + golden.topic() + '"', '"' + topic.name() + '"')
                .replaceFirst("(?<=\"topicId\": \")[^\"]+", id);
        List<String> notices = new ArrayList<>();
        topic.add(0, 2, "k", "since");

        TopicSnapshot increment = topic.snapshot().partitions(0).after(read(json));

        assertThat(Topic.values(TopicExport.of(increment).onNotice(notices::add)))
                .containsExactly("since");
        assertThat(notices).singleElement().asString().contains("version " + golden.version(), "no leader epochs");
    }

    @Test
    void theManifestSpellsOutTheDefaultRulesOfFields() {
        TopicExport export = Topic.create(1).addValues("{\"n\":1}").export().by("n");

        assertThat(export.writeTo(OutputStream.nullOutputStream()).toJson())
                .contains(
                        "\"decimalMark\": null", "\"timeFormat\": null", "\"zone\": \"UTC\"", "\"invalid\": \"error\"");
    }

    /** The export is the same bytes. Its manifest may have gained fields, but has kept every one with its value. */
    private static void assertMatches(Path export, Path golden) throws IOException {
        assertThat(export).hasSameBinaryContentAs(golden);
        assertHasFieldsOf(export, golden);
    }

    private static void assertHasFieldsOf(Path export, Path golden) throws IOException {
        assertThat(fieldsOf(export)).containsAllEntriesOf(fieldsOf(golden));
    }

    /** A manifest's values by their paths, less those that differ between two exports of the same records. */
    private static Map<String, JsonNode> fieldsOf(Path export) throws IOException {
        Map<String, JsonNode> fields = new TreeMap<>();
        addFields("", JsonMapper.shared().readTree(Files.readString(ExportManifest.pathFor(export))), fields);
        fields.keySet().removeIf(path -> path.matches("/(version|topicId|snapshotTime|partitions/\\d+/time)"));
        return fields;
    }

    private static void addFields(String path, JsonNode json, Map<String, JsonNode> fields) {
        json.properties().forEach(field -> addFields(path + "/" + field.getKey(), field.getValue(), fields));
        for (int i = 0; json.isArray() && i < json.size(); i++) {
            addFields(path + "/" + i, json.get(i), fields);
        }
        if (json.isEmpty()) {
            fields.put(path, json);
        }
    }

    @Test
    void theGoldenManifestStillOpensAndVouchesForItsFileAlone() throws IOException {
        ExportManifest manifest = ExportManifest.read(ExportManifest.pathFor(GOLDEN));
        Path changed = Files.writeString(
                directory.resolve("changed"), Files.readString(GOLDEN).replace("deleted", "deleteD"));

        assertThat(manifest.version()).isOne();
        assertThat(manifest.topic()).isEqualTo("golden");
        assertThat(manifest.count()).isEqualTo(4);
        assertThat(manifest.ranges())
                .extracting(OffsetRange::partition, OffsetRange::start, OffsetRange::end)
                .containsExactly(tuple(0, 0L, 2L), tuple(1, 0L, 0L), tuple(2, 0L, 2L));
        manifest.verify(GOLDEN);
        assertThatThrownBy(() -> manifest.verify(changed))
                .isInstanceOf(FileException.class)
                .hasMessageContaining(manifest.sha256());
    }

    @Test
    void aManifestMayGainFieldsButALaterVersionOrDamageIsRefused() throws IOException {
        String json = Files.readString(ExportManifest.pathFor(GOLDEN));

        assertThat(read("\uFEFF"
                        + json.replace("\"count\"", "\"new\": [1], \"count\"").replace("\n", "\r\n")))
                .isEqualTo(read(json));
        assertThatThrownBy(() -> read(json.replace("\"version\": 1", "\"version\": 4")))
                .hasMessageContaining("later release");
        for (String bad : List.of(
                "",
                "[]",
                json.substring(0, 90),
                json.replace("\"count\"", "\"other\""),
                json.replace("\"count\": 4", "\"count\": null"),
                json.replace("\"fields\": []", "\"fields\": 1"),
                Files.readString(GOLDEN))) {
            assertThatThrownBy(() -> read(bad))
                    .isInstanceOf(FileException.class)
                    .hasMessageContaining("manifest.json");
        }
    }

    private ExportManifest read(String json) throws IOException {
        return ExportManifest.read(Files.writeString(directory.resolve("manifest.json"), json));
    }

    @Test
    void anyBytesComeBackThroughAnotherParser() {
        Random random = new Random(3);
        Topic topic = Topic.create(1);
        List<byte[]> sent = new ArrayList<>();
        try (var producer = Cluster.BROKER.producer(Map.of())) {
            for (int i = 0; i < 2000; i++) {
                int[] characters = random.ints(i % 100 == 0 ? 5000 : i % 9, 0, 6)
                        .map(kind ->
                                kind == 0 ? 0x2020 + random.nextInt(16) : kind == 1 ? 0x1F600 : random.nextInt(0x100))
                        .toArray();
                byte[] bytes = utf8(new String(characters, 0, characters.length));
                if (bytes.length > 0 && random.nextBoolean()) {
                    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
                }
                sent.add(bytes);
                Topic.write(
                        producer,
                        new ProducerRecord<>(topic.name(), 0, 1L, bytes, bytes, List.of(new RecordHeader("h", bytes))));
            }
        }

        List<JsonNode> read = Topic.json(topic.export());

        for (String pointer : List.of("/key", "/value", "/headers/0/value")) {
            assertThat(read.stream().map(line -> bytesOf(line.at(pointer)))).containsExactlyElementsOf(sent);
        }
        assertThat(read)
                .anyMatch(line -> line.get("value").isObject())
                .anyMatch(line -> line.get("value").isString());
    }

    private static byte[] bytesOf(JsonNode node) {
        return node.isString()
                ? utf8(node.stringValue())
                : Base64.getDecoder().decode(node.get("base64").stringValue());
    }

    @Test
    void valuesAloneTakeOneLineEach() {
        Topic topic =
                Topic.create(1).addValues("{\r\n \"a\": \"x\\ny\"\n}\n", "plain\ttext\r\n", null, "", "\uFEFF[1]");

        assertThat(lines(topic.export().valuesOnly()))
                .containsExactly("{ \"a\": \"x\\ny\"}", "plain\ttext", "null", "", "[1]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"two\nlines", "1\r2", "\"a\nb\"", "nul\0", "\377"})
    void aValueThatFitsOnNoLineIsRefusedByItsPlace(String latin1) {
        Topic topic = Topic.create(1).addValues("fine");
        topic.add(new ProducerRecord<>(topic.name(), latin1.getBytes(ISO_8859_1)));

        assertThatThrownBy(() -> lines(topic.export().valuesOnly()))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("offset 1", "Leave out valuesOnly()");
    }
}
