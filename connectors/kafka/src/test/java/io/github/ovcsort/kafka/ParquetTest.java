package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Encoded.avro;
import static io.github.ovcsort.kafka.Encoded.byConfluent;
import static io.github.ovcsort.kafka.Encoded.framed;
import static io.github.ovcsort.kafka.Encoded.record;
import static io.github.ovcsort.kafka.Topic.utf8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Timestamp;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.kafka.error.TopicException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** DuckDB reads what is written here. Hadoop is not on the class path. */
@Timeout(180)
class ParquetTest {
    private static final long MARCH_1 = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();
    private static final String SALE = record(
            "Sale",
            "total {'type':'bytes','logicalType':'decimal','precision':12,'scale':2}",
            "at {'type':'long','logicalType':'timestamp-micros'}",
            "note ['null','string']",
            "buyer " + record("Buyer", "id 'long'"),
            "counts {'type':'array','items':'int'}");

    private final List<String> notices = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    @Test
    void theDaysAreHivePartitionsThatHoldWhatWasProducedInOrderedRowGroups() throws Exception {
        Topic topic = Topic.create(3);
        List<String> produced = fillWithSales(topic, 30_000);
        List<SortStats> sorts = new CopyOnWriteArrayList<>();
        TopicExport export = decoded(topic)
                .partitionBy(ChronoUnit.DAYS)
                .options(SortOptions.defaults().memory("512KiB").onFinish(sorts::add));
        Path file = directory.resolve("sales/part.parquet");
        String files = "'" + directory + "/sales/*/*.parquet'";

        ExportManifest manifest = export.writeTo(file);

        assertThat(sorts.get(0).spilledBytes()).isPositive();
        assertThat(query("SELECT dt, epoch_ms(timestamp), partition, \"offset\", decode(key), value.total,"
                        + " epoch_us(value.at), value.note, value.buyer.id, value.counts::VARCHAR"
                        + " FROM read_parquet(" + files + ", hive_partitioning = true)"))
                .isEqualTo(produced);
        assertThat(query("SELECT DISTINCT typeof(dt), typeof(timestamp), typeof(value) FROM " + files))
                .containsExactly("DATE|TIMESTAMP WITH TIME ZONE|STRUCT(total DECIMAL(12,2), \"at\" TIMESTAMP WITH TIME"
                        + " ZONE, note VARCHAR, buyer STRUCT(id BIGINT), counts INTEGER[])");
        List<String> groups =
                query("SELECT epoch_ms(stats_min_value::TIMESTAMPTZ), epoch_ms(stats_max_value::TIMESTAMPTZ)"
                        + " FROM parquet_metadata(" + files
                        + ") WHERE path_in_schema = 'timestamp' AND compression = 'ZSTD'"
                        + " ORDER BY file_name, row_group_id");
        assertThat(groups).hasSizeGreaterThan(2 * manifest.files(file).size());
        assertThat(String.join("|", groups).split("[|]", -1)).isSorted();
        assertThat(manifest.files(file)).hasSize(3).startsWith(directory.resolve("sales/dt=2026-03-01/part.parquet"));
        assertThat(SortingColumnsTest.declaredIn(manifest.files(file).get(0))).startsWith("timestamp");
        ExportManifest.read(ExportManifest.pathFor(file)).verify(file);
        assertThat(export.writeTo(file).sha256()).isEqualTo(manifest.sha256());
        assertThat(notices).isEmpty();
    }

    /** Returns the rows that DuckDB is to give, in their order. */
    private static List<String> fillWithSales(Topic topic, int count) {
        Schema schema = new Schema.Parser().parse(SALE);
        int id = Apicurio.register("AVRO", SALE);
        Random random = new Random(19);
        Map<List<Long>, String> rows = new TreeMap<>(Comparator.<List<Long>, Long>comparing(place -> place.get(0))
                .thenComparing(place -> place.get(1))
                .thenComparing(place -> place.get(2)));
        try (var producer = Cluster.BROKER.producer(Map.of())) {
            for (int i = 0; i < count; i++) {
                long time = MARCH_1 + 1000L * random.nextInt(3 * 86_400);
                BigDecimal total = BigDecimal.valueOf(random.nextInt(), 2);
                long at = random.nextLong() >> 14;
                String note = i % 5 == 0 ? null : "é" + random.nextLong() + random.nextLong();
                List<Integer> counts = random.ints(i % 4).boxed().toList();
                Object buyer = new GenericRecordBuilder(schema.getField("buyer").schema())
                        .set("id", (long) i)
                        .build();
                Object sale = new GenericRecordBuilder(schema)
                        .set("total", ByteBuffer.wrap(total.unscaledValue().toByteArray()))
                        .set("at", at)
                        .set("note", note)
                        .set("buyer", buyer)
                        .set("counts", counts)
                        .build();
                Topic.write(
                        producer,
                        new ProducerRecord<>(topic.name(), i % 3, time, utf8("k" + i), framed(id, avro(schema, sale))));
                LocalDate day = LocalDate.ofInstant(Instant.ofEpochMilli(time), ZoneOffset.UTC);
                rows.put(
                        List.of(time, i % 3L, i / 3L),
                        "%s|%s|%s|%s|k%s|%s|%s|%s|%s|%s"
                                .formatted(day, time, i % 3, i / 3, i, total, at, note, i, counts));
            }
        }
        return List.copyOf(rows.values());
    }

    @Test
    void withoutASchemaTheRecordsKeepTheirBytes() throws SQLException {
        Topic topic = Topic.create(1).add(0, 2, "gone", null);
        topic.add(new ProducerRecord<>(
                topic.name(), 0, 1L, null, new byte[] {-1, 0}, List.of(new RecordHeader("h", (byte[]) null))));

        assertThat(read("topic, \"offset\", hex(key), hex(value), headers::VARCHAR", topic.export()))
                .containsExactly(
                        topic.name() + "|1|null|FF00|[{'name': h, 'value': NULL}]",
                        topic.name() + "|0|676F6E65|null|[]");
        assertThat(read("count(*)", Topic.create(1).export())).containsExactly("0");
        assertThat(read("count(*)", decoded(Topic.create(1)).valuesOnly())).containsExactly("0");
    }

    @Test
    void protobufAndJsonSchemaGiveTypedColumns() throws SQLException {
        TopicExport orders = decoded(Topic.create(1).addBytes(byConfluent("order"), null));
        TopicExport json = decoded(Topic.create(1).addBytes(byConfluent("json")));

        assertThat(read(
                        "id, state, epoch_us(\"at\"), address.city, items[1].count, points['x'], note, cash",
                        orders.valuesOnly()))
                .containsExactly(
                        "18446744073709551615|PAID|1772357400123456|Łódź|4294967295|-1|null|1.5",
                        "null|null|null|null|null|null|null|null");
        assertThat(read("value.id + 1, epoch_ms(value.at), value.tags[1], value._other_properties", json))
                .containsExactly("8|1772357400000|é|{\"extra\":true}");
    }

    @Test
    void theRarerAvroTypesComeBack() throws SQLException {
        String schema = record(
                "Rare",
                "wide {'type':'bytes','logicalType':'decimal','precision':30,'scale':1}",
                "day {'type':'int','logicalType':'date'}",
                "noon {'type':'long','logicalType':'time-micros'}",
                "local {'type':'long','logicalType':'local-timestamp-millis'}",
                "either ['null','int','string']",
                "grid {'type':'array','items':{'type':'array','items':['null','boolean']}}",
                "empty " + record("Empty"),
                "next ['null'," + record("Link", "n 'int'", "next ['null','Link']") + "]");
        Topic topic = topicOf(
                schema,
                "{'wide':'\\u00f1','day':1,'noon':43200000000,'local':-1,'either':{'int':4},"
                        + "'grid':[[],[null,{'boolean':true}]],'empty':{},"
                        + "'next':{'Link':{'n':1,'next':{'Link':{'n':2,'next':null}}}}}");

        assertThat(read("COLUMNS(*)::VARCHAR", decoded(topic).valuesOnly()))
                .containsExactly("-1.5|1970-01-02|12:00:00|1969-12-31 23:59:59.999|{'int': 4, 'text': NULL}"
                        + "|[[], [NULL, true]]|{}|{'n': 1, 'next': '{\"n\":2,\"next\":null}'}");
    }

    @Test
    void versionsThatEvolveCompatiblyGiveOneSchemaInTheOrderOfAField() throws SQLException {
        Topic topic = topicOf(
                record("Sale", "n 'int'", "town 'string'", "dropped 'boolean'", "ref 'int'"),
                "{'n':1,'town':'Lyon','dropped':true,'ref':7}",
                record(
                        "Sale",
                        "ref ['int','string']",
                        "city 'string','aliases':['town']",
                        "n 'long'",
                        "currency 'string','default':'EUR'"),
                "{'n':5000000000,'city':'Oslo','currency':'NOK','ref':{'string':'x'}}");

        assertThat(read(
                        "n, city, dropped, currency, ref::VARCHAR",
                        decoded(topic).valuesOnly().by("n:number:desc")))
                .containsExactly(
                        "5000000000|Oslo|null|NOK|{'int': NULL, 'text': x}",
                        "1|Lyon|true|EUR|{'int': 7, 'text': NULL}");
    }

    @Test
    void versionsThatContradictEachOtherAreAnErrorThatNamesBoth() {
        Topic topic = topicOf(record("Sale", "n 'int'"), "{'n':1}", record("Sale", "n 'string'"), "{'n':'one'}");

        assertThatThrownBy(() -> decoded(topic).partitionBy(ChronoUnit.DAYS).writeTo(directory.resolve("a/b.parquet")))
                .isInstanceOf(TopicException.class)
                .hasMessageMatching(".*schema \\d+ .Sale. and schema \\d+ .Sale.*\"value.n\".*");
        assertThat(directory).isEmptyDirectory();
        assertThat(Topic.values(decoded(topic))).hasSize(2);
    }

    @Test
    void aTimeThatNoColumnCanHoldIsADeadLetter() throws SQLException {
        String times = "'at':{'type':'string','format':'date-time'},'day':{'type':'string','format':'date'}";
        Topic json = Topic.create(1)
                .addBytes(
                        Apicurio.json(times, "{'at':'+999999999-03-01T09:30:00Z'}"),
                        Apicurio.json(times, "{'at':'2026-03-01T09:30:00Z'}"));
        Topic dates = Topic.create(1)
                .addBytes(
                        Apicurio.json(times, "{'day':'+999999999-03-01'}"),
                        Apicurio.json(times, "{'day':'2026-03-01'}"));
        String millis = record("Event", "at {'type':'long','logicalType':'timestamp-millis'}");
        Topic avro = topicOf(millis, "{'at':" + Long.MAX_VALUE + "}", millis, "{'at':0}");
        // Field 3 is a Timestamp, whose seconds are 2^50, as when a producer has put microseconds there.
        Topic protobuf = Topic.create(1).addBytes(HexFormat.of().parseHex("1a09088080808080808002"), new byte[0]);
        Path dead = directory.resolve("dead.jsonl");

        for (TopicExport export : List.of(
                decoded(json),
                decoded(dates),
                decoded(avro),
                decoded(protobuf).schema(Encoded.DESCRIPTOR_SET, "shop.Order"))) {
            notices.clear();
            assertThat(read("\"offset\"", export.deadLetters(dead))).containsExactly("1");
            assertThat(notices).singleElement().asString().contains("1 record", "offset 0", "cannot hold");
        }
    }

    @Test
    void aFieldThatTheDirectoriesWouldHideStopsTheExport() {
        TopicExport export = decoded(topicOf(record("Sale", "dt 'string'"), "{'dt':'mine'}"));
        export.valuesOnly().writeTo(directory.resolve("whole.parquet"));
        export.partitionBy(ChronoUnit.DAYS).writeTo(directory.resolve("full.parquet"));
        assertThat(notices).isEmpty();

        assertThatThrownBy(() -> export.partitionBy(ChronoUnit.DAYS)
                        .valuesOnly()
                        .writeTo(directory.resolve("hidden/values.parquet")))
                .hasMessageContainingAll("\"dt\"", "Leave out valuesOnly()");
        assertThat(directory.resolve("hidden")).doesNotExist();
    }

    @Test
    void aDecimalOfKafkaConnectsPrecisionIsExactOrADeadLetter() throws SQLException {
        int id = Apicurio.register(
                "AVRO", record("Wide", "n {'type':'bytes','logicalType':'decimal','precision':64,'scale':2}"));
        Topic topic = Topic.create(1);
        for (String digits : List.of("9".repeat(38), "1" + "0".repeat(38), "-512")) {
            ByteBuffer unscaled = ByteBuffer.wrap(new BigInteger(digits).toByteArray());
            topic.addBytes(framed(id, avro(Schema.create(Schema.Type.BYTES), unscaled)));
        }

        assertThatThrownBy(() -> read("*", decoded(topic))).hasMessageContainingAll("offset 1", "decimal(38,2)");
        assertThat(read("value.n::VARCHAR, typeof(value.n)", withDeadLetters(topic)))
                .containsExactly("9".repeat(36) + ".99|DECIMAL(38,2)", "-5.12|DECIMAL(38,2)");
        assertThat(Topic.values(decoded(topic))).hasSize(3);
    }

    @Test
    void nanosecondsAreADeadLetterUnlessTheyMayBeDropped() throws SQLException {
        String schema =
                record("Ticks", "at {'type':'array','items':['null',{'type':'long','logicalType':'timestamp-nanos'}]}");
        Topic avro = topicOf(schema, "{'at':[null,{'long':-1000}]}", schema, "{'at':[null,{'long':-1}]}");
        Topic protobuf = Topic.create(1)
                .addBytes(Apicurio.protobuf(
                        "message Tick { google.protobuf.Timestamp at = 1; }",
                        1,
                        Timestamp.newBuilder().setNanos(1999)));

        assertThat(read("epoch_us(value.at[2])", withDeadLetters(avro))).containsExactly("-1");
        assertThat(read("epoch_us(value.at[2])", decoded(avro).truncateToMicros()))
                .containsExactly("-1", "-1");
        assertThatThrownBy(() -> read("*", decoded(protobuf))).hasMessageContainingAll("\"at\"", "truncateToMicros()");
        assertThat(read("epoch_us(value.at)", decoded(protobuf).truncateToMicros()))
                .containsExactly("1");
    }

    @Test
    void aJsonNumberKeepsAllItsDigitsOrIsADeadLetter() throws SQLException {
        List<String> kept = List.of("0.1", "9007199254740992", "1e23", "0.10000000000000001", "0", "5e-324");
        List<String> lost = List.of("9007199254740993", "0.1234567890123456789012", "1e400", "1e-400", "1e999999999");
        Topic topic = Topic.create(1);
        String properties = "'n':{'type':'number'},'i':{'type':'integer'}";
        Stream.concat(kept.stream(), lost.stream())
                .forEach(number -> topic.addBytes(Apicurio.json(properties, "{'n':" + number + "}")));
        topic.addBytes(Apicurio.json(properties, "{'i':1.5}"), Apicurio.json(properties, "{'i':9223372036854775808}"));

        assertThat(read("value.n", withDeadLetters(topic)).stream().map(Double::valueOf))
                .isEqualTo(kept.stream().map(Double::valueOf).toList());
        assertThat(notices).singleElement().asString().contains("7 records", "9007199254740993");
    }

    @Test
    void textThatIsNotUnicodeIsADeadLetterAndNoQuestionMark() throws SQLException {
        int proto2 = Apicurio.register("PROTOBUF", "syntax = 'proto2'; message Note { optional string text = 1; }");
        Topic protobuf = Topic.create(1)
                .addBytes(
                        Encoded.framedMessage(proto2, Encoded.message(1, new byte[] {-1})),
                        Encoded.framedMessage(proto2, Encoded.message(1, "😀")));
        Topic json = Topic.create(1);
        for (String value : List.of("{'text':'\\ud83d'}", "{'other':'\\ud83d'}", "{'text':'\\ud83d\\ude00'}")) {
            json.addBytes(Apicurio.json("'text':{'type':'string'}", value));
        }

        assertThat(read("value.text", withDeadLetters(protobuf))).containsExactly("😀");
        assertThat(read("value.text", withDeadLetters(json))).containsExactly("😀");
    }

    @Test
    void aLongThatAnotherVersionsDoubleWouldRoundStopsTheExport() {
        Topic topic = topicOf(
                record("Sale", "n 'long'"), "{'n':9007199254740993}", record("Sale", "n 'double'"), "{'n':0.5}");

        assertThatThrownBy(() -> read("*", withDeadLetters(topic)))
                .hasMessageContainingAll("offset 0", "9007199254740993", "another version");
        assertThat(directory).isEmptyDirectory();
    }

    /** One record for each pair of a schema and a value. */
    private static Topic topicOf(String... pairs) {
        Topic topic = Topic.create(1);
        for (int i = 0; i < pairs.length; i += 2) {
            topic.addBytes(Apicurio.avro(pairs[i], pairs[i + 1]));
        }
        return topic;
    }

    private TopicExport withDeadLetters(Topic topic) {
        return decoded(topic).deadLetters(directory.resolve("dead.jsonl"));
    }

    private TopicExport decoded(Topic topic) {
        return topic.export().schemaRegistry(Apicurio.URL).onNotice(notices::add);
    }

    private List<String> read(String columns, TopicExport export) throws SQLException {
        Path file = directory.resolve("out.parquet");
        export.writeTo(file);
        return query("SELECT " + columns + " FROM '" + file + "'");
    }

    /** Each row's columns, with | between them. */
    static List<String> query(String sql) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:;autoinstall_known_extensions=false");
                Statement statement = duck.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            List<String> rows = new ArrayList<>();
            while (result.next()) {
                StringJoiner row = new StringJoiner("|");
                for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                    row.add(result.getString(i));
                }
                rows.add(row.toString());
            }
            return rows;
        }
    }
}
