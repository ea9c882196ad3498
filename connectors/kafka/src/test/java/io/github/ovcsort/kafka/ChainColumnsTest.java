package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Encoded.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.kafka.error.TopicException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

/** A chain of Parquet increments keeps its columns, so that one query reads all its files. */
@Timeout(180)
class ChainColumnsTest {
    private static final String MILLIS = "{'type':'long','logicalType':'timestamp-millis'}";
    private static final String MICROS = "{'type':'long','logicalType':'timestamp-micros'}";
    private static final String TENTHS = "{'type':'bytes','logicalType':'decimal','precision':4,'scale':1}";
    private static final String CENTS = "{'type':'bytes','logicalType':'decimal','precision':20,'scale':2}";

    private final Topic topic = Topic.create(1);
    private final List<String> notices = new CopyOnWriteArrayList<>();
    private UnaryOperator<TopicExport> options = UnaryOperator.identity();
    private int exports;

    @TempDir
    Path directory;

    @Test
    void aRenamedFieldStaysInItsColumnAlsoOnceTheAliasIsGone() throws SQLException {
        exportSale("{'total':1}", "total 'int'");
        exportSale("{'amount':20}", "amount 'long','aliases':['total']");
        export();
        exportSale("{'amount':300,'note':'new'}", "amount 'long'", "note 'string'");

        assertThat(query("sum(value.total), count(value.note), any_value(typeof(value))"))
                .containsExactly("321|1|STRUCT(total INTEGER, note VARCHAR)");
        assertThat(notices).isEmpty();
    }

    @Test
    void protobufsNumbersFollowARenameAndADroppedFieldKeepsItsColumn() throws SQLException {
        options = TopicExport::valuesOnly;
        export();
        export(Apicurio.protobuf("message Sale { int64 total = 1; string note = 2; }", 1, 1L, 2, "a"));
        export((byte[]) null);
        export(Apicurio.protobuf("message Sale { int64 amount = 1; }", 1, 20L));

        assertThat(query("sum(total), count(note), count(*)")).containsExactly("21|1|3");
        assertThat(ParquetTest.query("SELECT * FROM '" + fileOf(4) + "'")).containsExactly("20|null");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'int'    | 1   | 'long'   | 2147483647 | 2147483648",
                "'long'   | 1   | 'double' | 3.0        | 3.5",
                "'float'  | 1.0 | 'double' | 0.5        | 0.1",
                "'string' | 'a' | 'bytes'  | 'b'        | '\\u00ff'",
                MILLIS + "| 1   |" + MICROS + "| 2000   | 2001",
                TENTHS + "| '\\u0001' |" + CENTS + "| '\\u0014' | '\\u0015'"
            })
    void aWiderTypeGoesInTheChainsColumnUntilAValueDoesNotFit(
            String narrow, String first, String wide, String fitting, String tooWide) throws Exception {
        options = export -> export.deadLetters(directory.resolve("_dead-" + exports + ".jsonl"));
        exportSale("{'n':" + first + "}", "n " + narrow);
        exportSale("{'n':" + fitting + "}", "n " + wide);

        assertThat(query("count(DISTINCT value.n)")).containsExactly("2");
        assertThat(ParquetTest.query("SELECT typeof(value) FROM '" + fileOf(2) + "'"))
                .isEqualTo(ParquetTest.query("SELECT typeof(value) FROM '" + fileOf(1) + "'"));
        assertStops(() -> exportSale("{'n':" + tooWide + "}", "n " + wide), "offset 2: \"value.n\" is");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "n 'string'         | {'n':'a'}       | has the type int in the first, and text",
                "n ['int','string'] | {'n':{'int':1}} | has the type int in the first, and union",
                "N 'int'            | {'N':1}         | differ only in letter case"
            })
    void aChangeThatReadersCannotTakeStopsTheIncrement(String field, String value, String reason) throws IOException {
        exportSale("{'n':1}", "n 'int'");

        assertStops(() -> exportSale(value, field), reason);
    }

    @Test
    void undecodedValuesAndDecodedOnesDoNotShareAChain() throws IOException {
        topic.addValues("raw").export().writeTo(fileOf(++exports));

        assertStops(() -> exportSale("{'n':1}", "n 'int'"), "has the type bytes in the first, and Sale");
    }

    @Test
    void theManifestHasTheColumnsInTheFormThatLaterReleasesRead() {
        options = TopicExport::valuesOnly;
        exportSale(
                "{'total':'\\u0001','at':[]}",
                "total " + TENTHS + ",'aliases':['sum']",
                "at {'type':'array','items':" + MILLIS + "}");

        assertThat(JsonMapper.shared()
                        .readTree(ExportManifest.pathFor(fileOf(1)))
                        .get("columns"))
                .hasToString(Encoded.json("{'name':'','type':'record','typeNames':['Sale'],'columns':["
                        + "{'name':'total','type':'decimal','precision':4,'scale':1,'aliases':['sum']},"
                        + "{'name':'at','type':'list','columns':[{'name':'element','type':'timestamp','scale':3}]}]}"));
    }

    @Test
    void aManifestWithoutColumnsStartsAnIncrementThatSaysWhatItCouldNotCheck() {
        exportSale("{'n':1}", "n 'int'");
        ExportManifest old = Topic.asVersion(2, ExportManifest.read(ExportManifest.pathFor(fileOf(1))), directory);

        TopicExport.of(topic.snapshot().after(old))
                .schemaRegistry(Apicurio.URL)
                .onNotice(notices::add)
                .writeTo(fileOf(2));

        assertThat(notices).anyMatch(notice -> notice.contains("lists no columns"));
    }

    private void assertStops(Runnable increment, String reason) throws IOException {
        List<Path> before = files();
        assertThatThrownBy(increment::run)
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll(reason, "the chain's earlier files", "Start a new chain");
        assertThat(files()).isEqualTo(before);
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        }
    }

    private void exportSale(String value, String... fields) {
        export(Apicurio.avro(record("Sale", fields), value));
    }

    /** Produces the values, and exports them as the chain's next file. */
    private void export(byte[]... values) {
        TopicSnapshot snapshot = topic.addBytes(values).snapshot();
        if (exports > 0) {
            snapshot = snapshot.after(ExportManifest.read(ExportManifest.pathFor(fileOf(exports))));
        }
        options.apply(TopicExport.of(snapshot))
                .schemaRegistry(Apicurio.URL)
                .onNotice(notices::add)
                .writeTo(fileOf(++exports));
    }

    private Path fileOf(int export) {
        return directory.resolve(export + ".parquet");
    }

    private List<String> query(String columns) throws SQLException {
        return ParquetTest.query(
                "SELECT " + columns + " FROM read_parquet('" + directory + "/*.parquet', union_by_name = true)");
    }
}
