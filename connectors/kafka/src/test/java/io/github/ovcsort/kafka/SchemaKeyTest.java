package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Encoded.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Duration;
import com.google.protobuf.Timestamp;
import io.github.ovcsort.kafka.error.TopicException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A key takes its type from the schema. */
@Timeout(180)
class SchemaKeyTest {
    private static final String MILLIS = "{'type':'long','logicalType':'timestamp-millis'}";

    private final List<String> notices = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                MILLIS + "| -1500 -1000 0 1 500 253402300800000",
                "{'type':'long','logicalType':'timestamp-nanos'} | 0 1000 1000000",
                "{'type':'long','logicalType':'local-timestamp-micros'} | -1 0 1 1000",
                "{'type':'int','logicalType':'date'} | -800000 -750000 0 3000000",
                "{'type':'int','logicalType':'time-millis'} | 0 1 500 36000000",
                "'double' | '-Infinity' -10.5 2.0 10.0 'Infinity' 'NaN'",
                "'bytes' | '' '\\u0000' '\\u0009' '\\u0010' '\\u00d0' '\\u00ff'",
                "'long' | -1 9 10 9007199254740992 9007199254740993"
            })
    void anAvroFieldIsOrderedAsItsValuesAre(String type, String ascending) throws SQLException {
        assertOrders("at", value -> Apicurio.avro(record("Event", "at " + type), "{'at':" + value + "}"), ascending);
    }

    @Test
    void aNestedTimeIsFoundThroughUnionsListsAndMaps() throws SQLException {
        String times = "{'type':'map','values':{'type':'array','items':" + MILLIS + "}}";
        String schema = record("Event", "meta ['null','int'," + record("Meta", "times " + times) + "]");

        assertOrders(
                "/meta/times/sent/0",
                millis -> Apicurio.avro(schema, "{'meta':{'Meta':{'times':{'sent':[" + millis + "]}}}}"),
                "0 1 500");
    }

    @Test
    void protobufsTimestampsAndDurationsAreOrderedByTime() throws SQLException {
        String event = "message Event { google.protobuf.Timestamp at = 1; google.protobuf.Duration took = 2; }";

        assertOrders(
                "at",
                millis -> Apicurio.protobuf(
                        event, 1, Timestamp.newBuilder().setNanos(Integer.parseInt(millis) * 1_000_000)),
                "0 1 500");
        assertOrders(
                "Took",
                seconds -> Apicurio.protobuf(event, 2, Duration.newBuilder().setSeconds(Long.parseLong(seconds))),
                "-10 -2 9 10");
    }

    @Test
    void aJsonSchemasTimesAreOrderedAcrossTheirOffsets() throws SQLException {
        assertOrders(
                "AT",
                time -> Apicurio.json("'at':{'type':'string','format':'date-time'}", "{'at':'" + time + "'}"),
                "2026-03-01T10:00:00+02:00 2026-03-01T09:00:00Z 2026-03-01T09:00:00.001Z");
    }

    @Test
    void aTypeInTheKeyOverridesTheSchemas() {
        Topic topic = Topic.create(1);
        Stream.of(0, 1, 500)
                .forEach(at -> topic.addBytes(Apicurio.avro(record("Event", "at " + MILLIS), "{'at':" + at + "}")));

        assertThat(Topic.places(decoded(topic).by("at:text"))).containsExactly("0/1", "0/2", "0/0");
        assertThat(Topic.places(decoded(topic).by("at:time"))).containsExactly("0/0", "0/1", "0/2");
        assertThatThrownBy(() -> Topic.places(decoded(topic).by("ta"))).hasMessageContainingAll("\"ta\"", "\"at\"");
    }

    @Test
    void aRenamedFieldIsOneKeyUnderTheNameThatBothVersionsKnow() {
        Topic avro = Topic.create(1)
                .addBytes(
                        Apicurio.avro(record("Sale", "total 'int'"), "{'total':2}"),
                        Apicurio.avro(record("Sale", "amount 'long','aliases':['total']"), "{'amount':1}"));
        Topic protobuf = Topic.create(1)
                .addBytes(
                        Apicurio.protobuf("message Sale { int64 total = 4; }", 4, 2L),
                        Apicurio.protobuf("message Sale { int64 amount = 4; }", 4, 1L));

        assertThat(Topic.places(decoded(avro).by("total"))).containsExactly("0/1", "0/0");
        assertThat(Topic.places(decoded(protobuf).by("#4"))).containsExactly("0/1", "0/0");
        assertStops(decoded(avro).by("amount"), "out.jsonl", "pass by(\"total\")");
        assertStops(decoded(protobuf).by("/total"), "out.jsonl", "pass by(\"/#4\")");
    }

    @Test
    void versionsThatWouldBeOrderedDifferentlyStopTheExport() {
        Topic retyped = Topic.create(1)
                .addBytes(
                        Apicurio.avro(record("Event", "at 'long'"), "{'at':1000}"),
                        Apicurio.avro(record("Event", "at " + MILLIS), "{'at':2000}"));
        Topic added = Topic.create(1)
                .addBytes(
                        Apicurio.avro(record("Event", "id 'int'"), "{'id':1}"),
                        Apicurio.avro(record("Event", "id 'int'", "rank 'int','default':0"), "{'id':2,'rank':5}"));

        assertStops(decoded(retyped).by("at"), "out.jsonl", "timestamp in the first, and long in the second");
        assertStops(decoded(added).by("rank"), "out.parquet", "sorted as null and written with the default");
        assertThat(Topic.places(decoded(added).by("rank"))).containsExactly("0/1", "0/0");
    }

    /** The values are produced from the last to the first, and then a tombstone. */
    private void assertOrders(String key, Function<String, byte[]> encode, String ascending) throws SQLException {
        List<String> values = new ArrayList<>(List.of(ascending.split(" ", -1)));
        Collections.reverse(values);
        Topic topic = Topic.create(1);
        values.forEach(value -> topic.addBytes(encode.apply(value)));
        topic.addBytes((byte[]) null);
        int count = values.size();
        Path file = directory.resolve("out.parquet");

        decoded(topic).by(key).writeTo(file);

        assertThat(ParquetTest.query("SELECT \"offset\" FROM '" + file + "'"))
                .isEqualTo(IntStream.rangeClosed(0, count)
                        .mapToObj(row -> String.valueOf(row == count ? count : count - 1 - row))
                        .toList());
        assertThat(Topic.places(decoded(topic).by(key + ":desc")))
                .isEqualTo(IntStream.rangeClosed(0, count)
                        .mapToObj(offset -> "0/" + offset)
                        .toList());
        assertThat(notices).isEmpty();
    }

    private void assertStops(TopicExport export, String file, String message) {
        assertThatThrownBy(() -> export.writeTo(directory.resolve(file)))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("cannot be put in one order", message);
        assertThat(directory).isEmptyDirectory();
    }

    private TopicExport decoded(Topic topic) {
        return topic.export().schemaRegistry(Apicurio.URL).onNotice(notices::add);
    }
}
