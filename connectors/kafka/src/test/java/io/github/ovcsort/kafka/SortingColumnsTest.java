package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Encoded.record;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SortingColumn;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A Parquet file declares the order of its rows, as far as that is true of its columns. */
@Timeout(180)
class SortingColumnsTest {
    private static final long DAY = 86_400_000;
    private static final String SALE =
            record("Sale", "shop 'int'", "code 'string'", "ratio 'double'", "tags {'type':'array','items':'int'}");

    private static final Topic TOPIC = Topic.create(1);

    static {
        add(3, "é", "{'shop':1,'code':'9','ratio':0.5,'tags':[2]}");
        add(2, null, "{'shop':1,'code':'10','ratio':'NaN','tags':[1]}");
        add(DAY, "a", "{'shop':-1,'code':'7','ratio':1.5,'tags':[3]}");
        add(DAY, "b", "{'shop':-1,'code':'8','ratio':1.5,'tags':[4]}");
        TOPIC.add(0, 1, "gone", null);
    }

    @TempDir
    Path directory;

    private static void add(long time, String key, String sale) {
        TOPIC.add(new ProducerRecord<>(TOPIC.name(), 0, time, Topic.utf8(key), Apicurio.avro(SALE, sale)));
    }

    @Test
    void theOrdersByTimestampAndByKeyAreDeclaredWithTheirTies() throws IOException {
        assertThat(declared(export())).isEqualTo("timestamp nulls-first, partition, offset");
        assertThat(declared(export().byKey())).isEqualTo("key, partition, offset");
        assertThat(declared(export().valuesOnly())).isEmpty();
        assertThat(declared(export().valuesOnly().by("code:text"))).isEqualTo("code");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "shop:desc code:text       | value.shop desc, value.code, partition, offset",
                "/shop:nulls-first         | value.shop nulls-first, partition, offset",
                "shop code:number          | value.shop",
                "code:number shop          | ''",
                "shop ratio                | value.shop",
                "shop /tags/0              | value.shop"
            })
    void fieldsAreDeclaredUpToTheFirstThatParquetWouldOrderOtherwise(String keys, String expected) throws IOException {
        assertThat(declared(export().by(keys.split(" ", -1)))).isEqualTo(expected);
    }

    @Test
    void eachFileOfASplitExportSpeaksForItself() throws IOException {
        Path file = directory.resolve("sales/1.parquet");

        List<Path> days = export().by("code:number")
                .partitionBy(ChronoUnit.DAYS)
                .writeTo(file)
                .files(file);

        assertThat(declaredIn(days.get(0))).isEmpty();
        assertThat(declaredIn(days.get(1))).isEqualTo("value.code, partition, offset");
    }

    private static TopicExport export() {
        return TOPIC.export().schemaRegistry(Apicurio.URL);
    }

    private String declared(TopicExport export) throws IOException {
        Path file = directory.resolve("out.parquet");
        export.writeTo(file);
        return declaredIn(file);
    }

    /** What every row group of the file says. */
    static String declaredIn(Path file) throws IOException {
        byte[] bytes = Files.readAllBytes(file);
        int length = ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).getInt(bytes.length - 8);
        List<String> orders = Util.readFileMetaData(new ByteArrayInputStream(bytes, bytes.length - 8 - length, length))
                .getRow_groups()
                .stream()
                .map(group -> !group.isSetSorting_columns()
                        ? ""
                        : group.getSorting_columns().stream()
                                .map(column -> describe(column, group))
                                .collect(joining(", ")))
                .distinct()
                .toList();
        assertThat(orders).hasSize(1);
        return orders.get(0);
    }

    private static String describe(SortingColumn column, RowGroup group) {
        return String.join(".", group.getColumns().get(column.column_idx).meta_data.path_in_schema)
                + (column.descending ? " desc" : "")
                + (column.nulls_first ? " nulls-first" : "");
    }
}
