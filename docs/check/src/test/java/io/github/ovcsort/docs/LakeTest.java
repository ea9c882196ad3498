package io.github.ovcsort.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.broker.Broker;
import io.github.ovcsort.docs.Shell.Result;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the lake page's commands as they are written, with a change of schema between its two exports. */
@Tag("slow")
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "The examples are written for a POSIX shell.")
class LakeTest {
    private static final Page.Block BLOCK = Page.read(Repository.ROOT.resolve("docs/lake.md"))
            .blocks()
            .findFirst()
            .orElseThrow();

    /** A field for each type that a Parquet column can have. */
    private static final String OTHER_FIELDS = """
            {'name':'price','type':{'type':'bytes','logicalType':'decimal','precision':64,'scale':2}},
            {'name':'tip','type':{'type':'bytes','logicalType':'decimal','precision':4,'scale':1}},
            {'name':'opened','type':{'type':'int','logicalType':'time-millis'}},
            {'name':'paid','type':{'type':'long','logicalType':'timestamp-nanos'}},
            {'name':'wall','type':{'type':'long','logicalType':'local-timestamp-millis'}},
            {'name':'due','type':{'type':'int','logicalType':'date'}},
            {'name':'ratio','type':'float'},
            {'name':'weight','type':'double'},
            {'name':'gift','type':'boolean'},
            {'name':'code','type':'bytes'},
            {'name':'ref','type':['null','long','string']},
            {'name':'counts','type':{'type':'map','values':{'type':'array','items':'int'}}},
            {'name':'link','type':{'type':'record','name':'Link','fields':[{'name':'next','type':['null','Link']}]}}""";

    /** The price is 2^64 + 1 hundredths, which no double holds. */
    private static final String OTHER_VALUES = """
            'price':'\\u0001\\u0000\\u0000\\u0000\\u0000\\u0000\\u0000\\u0000\\u0001','tip':'\\u00f1','opened':34200500,
            'paid':1772357400123456000,'wall':1500,'due':-200000,'ratio':0.5,'weight':0.1,'gift':true,'code':'\\u00ff',
            'ref':{'string':'x'},'counts':{'a':[7]},'link':{'next':{'Link':{'next':null}}}""";

    private static final String OTHER_COLUMNS = "184467440737095516.17|-1.5|09:30:00.5|1772357400123456"
            + "|1970-01-01 00:00:01.5|1422-06-03|0.5|0.1|true|FF|x|7|{\"next\":null}";

    /** To be given the engine's function for microseconds, its first index of a list, and the table. */
    private static final String TYPES = "SELECT DISTINCT value.price::STRING, value.tip::STRING, value.opened,"
            + " %s(value.paid), value.wall::STRING, value.due::STRING, value.ratio, value.weight, value.gift,"
            + " hex(value.code), value.ref.text, value.counts['a'][%d], value.link.next FROM %s";

    @TempDir
    Path directory;

    @Test
    void duckDbAndSparkGiveTheSameSumsAndValuesThroughAChangeOfSchema() throws Exception {
        List<String> exports = Shell.callsIn(BLOCK).toList();
        assertThat(exports).hasSize(2);
        try (Broker broker = Broker.start(directory.resolve("broker"));
                Producer<byte[], byte[]> producer = broker.producer(Map.of())) {
            Shell shell = new Shell(directory, broker, Path.of("/dev/null"));
            broker.createTopic("sales", 1, Map.of());

            Schema first = useSchema("{'name':'total','type':'int'}");
            sell(producer, first, "03-01", "'total':10");
            sell(producer, first, "03-02", "'total':200");
            assertThat(shell.run(exports.get(0))).isEqualTo(new Result(0, ""));

            Schema second = useSchema("{'name':'amount','aliases':['total'],'type':'long'},"
                    + "{'name':'currency','type':'string','default':'EUR'}");
            sell(producer, second, "03-01", "'amount':3,'currency':'NOK'");
            sell(producer, second, "03-03", "'amount':2000000000,'currency':'NOK'");
            sell(producer, second, "03-03", "'amount':2000000000,'currency':'NOK'");
            assertThat(shell.run(exports.get(1))).isEqualTo(new Result(0, ""));

            List<String> sums = List.of("2026-03-01|13", "2026-03-02|200", "2026-03-03|4000000000");
            assertDuckDbReads(sums);
            assertSparkReads(sums, shell);
        }
    }

    private void assertDuckDbReads(List<String> sums) throws SQLException {
        String query = argumentOf("duckdb", "-c");

        assertThat(inDuckDb(query)).containsExactlyInAnyOrderElementsOf(sums);
        assertThat(inDuckDb(query.replace("sum(value.total)", "count(value.currency)")))
                .containsExactlyInAnyOrder("2026-03-01|1", "2026-03-02|0", "2026-03-03|2");
        assertThat(inDuckDb(TYPES.formatted("epoch_us", 1, "read_parquet('sales/*/*.parquet', union_by_name = true)")))
                .containsExactly(OTHER_COLUMNS);
    }

    private void assertSparkReads(List<String> sums, Shell shell) throws Exception {
        String query = argumentOf("spark-sql", "-e");
        Path spark = Repository.ROOT.resolve("docs/check/spark/target");
        ProcessBuilder command = new ProcessBuilder(
                Shell.JAVA,
                "-XX:TieredStopAtLevel=1",
                "--add-opens=java.base/sun.nio.ch=ALL-UNNAMED",
                "--add-opens=java.base/sun.util.calendar=ALL-UNNAMED",
                "io.github.ovcsort.docs.spark.SparkQueries",
                "sales",
                "SELECT dt, sum(value.total) FROM plain GROUP BY dt",
                TYPES.formatted("unix_micros", 0, "plain"),
                "SET " + argumentOf("spark-sql", "--conf"),
                query,
                query.replace("sum(value.total)", "count(value.currency)"));
        command.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
        command.environment()
                .put(
                        "CLASSPATH",
                        spark.resolve("classes")
                                + File.pathSeparator
                                + Repository.read(spark.resolve("spark.classpath")));

        Result result = shell.run(command, "Spark");

        assertThat(result.status()).as(result.printed()).isZero();
        assertThat(Files.readAllLines(directory.resolve("spark-1"))).containsExactlyInAnyOrderElementsOf(sums);
        assertThat(Files.readAllLines(directory.resolve("spark-2"))).containsExactly(OTHER_COLUMNS);
        assertThat(Files.readAllLines(directory.resolve("spark-4"))).containsExactlyInAnyOrderElementsOf(sums);
        assertThat(Files.readAllLines(directory.resolve("spark-5")))
                .containsExactlyInAnyOrder("2026-03-01|1", "2026-03-02|0", "2026-03-03|2");
    }

    /** What the page gives a program after a flag, less its quotes. */
    private static String argumentOf(String program, String flag) {
        return Pattern.compile("(?m)^" + program + ".* " + flag + " +(?:\"([^\"]*)\"|(\\S+))")
                .matcher(BLOCK.code())
                .results()
                .flatMap(match -> Stream.of(match.group(1), match.group(2)))
                .filter(argument -> argument != null)
                .findFirst()
                .orElseThrow();
    }

    private Schema useSchema(String fields) throws IOException {
        String text = "{'type':'record','name':'Sale','fields':[" + fields + "," + OTHER_FIELDS + "]}";
        return new Schema.Parser()
                .parse(Files.writeString(directory.resolve("sale.avsc"), text.replace('\'', '"'))
                        .toFile());
    }

    private static void sell(Producer<byte[], byte[]> producer, Schema schema, String day, String fields)
            throws Exception {
        String json = ("{" + fields + "," + OTHER_VALUES + "}").replace('\'', '"');
        Object sale =
                new GenericDatumReader<>(schema).read(null, DecoderFactory.get().jsonDecoder(schema, json));
        ByteArrayOutputStream value = new ByteArrayOutputStream();
        new GenericDatumWriter<>(schema).write(sale, EncoderFactory.get().directBinaryEncoder(value, null));
        long time = Instant.parse("2026-" + day + "T12:00:00Z").toEpochMilli();
        producer.send(new ProducerRecord<>("sales", 0, time, null, value.toByteArray()))
                .get();
    }

    /** Each row's columns, with a bar between them. */
    private List<String> inDuckDb(String query) throws SQLException {
        try (Connection duck = DriverManager.getConnection("jdbc:duckdb:;autoinstall_known_extensions=false");
                Statement statement = duck.createStatement()) {
            statement.execute("SET file_search_path = '" + directory + "'");
            List<String> rows = new ArrayList<>();
            try (ResultSet result = statement.executeQuery(query)) {
                while (result.next()) {
                    StringJoiner row = new StringJoiner("|");
                    for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
                        row.add(result.getString(i));
                    }
                    rows.add(row.toString());
                }
            }
            return rows;
        }
    }
}
