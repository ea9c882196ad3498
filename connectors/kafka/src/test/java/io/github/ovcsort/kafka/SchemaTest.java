package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Encoded.DESCRIPTOR_SET;
import static io.github.ovcsort.kafka.Encoded.avro;
import static io.github.ovcsort.kafka.Encoded.byConfluent;
import static io.github.ovcsort.kafka.Encoded.framed;
import static io.github.ovcsort.kafka.Encoded.json;
import static io.github.ovcsort.kafka.Encoded.record;
import static io.github.ovcsort.kafka.Topic.utf8;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.kafka.error.TopicException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** Decoding values, and what becomes of those that cannot be decoded. */
@Timeout(180)
class SchemaTest {
    private static final String TOTAL = record("Sale", "total 'long'");
    private static final String ITEM = json("{'sku':'c','count':2}");
    private static final String ORDER = json("{'id':18446744073709551615,'state':'PAID',"
            + "'at':'2026-03-01T09:30:00.123456Z','address':{'city':'Łódź','floor':null},"
            + "'items':[{'sku':'a','count':4294967295},{'sku':'b','count':0}],'points':{'x':-1},"
            + "'note':null,'card':null,'cash':1.5}");

    private final List<String> notices = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    @Test
    void whatConfluentsOwnSerializersFramedDecodes() {
        Topic topic = Topic.create(1);
        List.of("avro", "json", "order", "refund", "item").forEach(name -> topic.addBytes(byConfluent(name)));

        assertThat(Topic.values(decoded(topic.addBytes((byte[]) null))))
                .containsExactly(
                        json("{'id':-7,'note':'größer','address':{'city':'Łódź'},'tags':['a','b']}"),
                        json("{'id':7,'at':'2026-03-01T10:30:00+01:00','tags':['é'],'extra':true}"),
                        ORDER,
                        json("{'order':7}"),
                        ITEM,
                        null);
        assertThat(notices).isEmpty();
    }

    @Test
    void everyAvroTypeHasItsJson() throws IOException {
        String schema = record(
                "All",
                "flag 'boolean'",
                "ratio 'float'",
                "odd 'double'",
                "text 'string'",
                "raw 'bytes'",
                "state {'type':'enum','name':'State','symbols':['OPEN','PAID']}",
                "total {'type':'bytes','logicalType':'decimal','precision':9,'scale':2}",
                "day {'type':'int','logicalType':'date'}",
                "time {'type':'int','logicalType':'time-millis'}",
                "at {'type':'long','logicalType':'timestamp-micros'}",
                "local {'type':'long','logicalType':'local-timestamp-millis'}",
                "either ['null','int','string']",
                "counts {'type':'map','values':'long'}",
                "next ['null','All']");
        String value = "{'flag':true,'ratio':0.1,'odd':'NaN','text':'a\\n\\u001b','raw':'\\u00ff','state':'PAID',"
                + "'total':'\\u00fb\\u002e','day':-1,'time':60000,'at':1,'local':1500,'either':{'string':'x'},"
                + "'counts':{'k':9007199254740993},'next':null}";
        Topic topic = Topic.create(1).addBytes(avro(schema, value));

        assertThat(Topic.lines(topic.export().schema(avsc(schema)).valuesOnly()))
                .containsExactly(json("{'flag':true,'ratio':0.1,'odd':'NaN','text':'a\\n\\u001b','raw':'/w==',"
                        + "'state':'PAID','total':-12.34,'day':'1969-12-31','time':'00:01:00',"
                        + "'at':'1970-01-01T00:00:00.000001Z','local':'1970-01-01T00:00:01.500','either':'x',"
                        + "'counts':{'k':9007199254740993},'next':null}"));
    }

    @Test
    void aValueOfTheTypeBytesHasNoLengthInConfluentsFraming() throws IOException {
        String decimal = json("{'type':'bytes','logicalType':'decimal','precision':4,'scale':2}");
        Topic topic = Topic.create(1)
                .addBytes(
                        framed(Apicurio.register("AVRO", decimal), new byte[] {2, 0}),
                        framed(Apicurio.register("AVRO", "'bytes'"), new byte[] {2, 0}));

        assertThat(Topic.values(decoded(topic))).containsExactly("5.12", "\"AgA=\"");
        assertThat(Topic.values(
                        Topic.create(1).addBytes(new byte[] {4, 2, 0}).export().schema(avsc(decimal))))
                .containsExactly("5.12");
    }

    @Test
    void avrosBigDecimalIsANumber() throws IOException {
        Schema schema = LogicalTypes.bigDecimal().addToSchema(Schema.create(Schema.Type.BYTES));
        ByteBuffer encoded = new Conversions.BigDecimalConversion()
                .toBytes(new BigDecimal("-5.120"), schema, schema.getLogicalType());
        Topic topic = Topic.create(1).addBytes(avro(schema, encoded));

        assertThat(Topic.values(topic.export().schema(avsc(schema.toString())))).containsExactly("-5.120");
    }

    @Test
    void ifNoIdResolvesTheExportStopsThoughItTakesDeadLetters() {
        Topic topic = Topic.create(1).addBytes(framed(99_998, new byte[] {2}), null, framed(99_999, new byte[] {2}));
        TopicExport export = decoded(topic).deadLetters(directory.resolve("dead.jsonl"));

        assertThatThrownBy(() -> export.writeTo(directory.resolve("out.parquet")))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("none of the schemas", "99998, 99999", "may read the subject");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void decodedFieldsGiveTheOrderAndOnlyTheLatestValuesAreDecoded() {
        Topic topic = Topic.create(1).add(0, 1, "a", "superseded, and no Avro");
        Map.of("a", 5, "b", 40, "c", -3)
                .forEach((key, total) -> topic.add(new ProducerRecord<>(
                        topic.name(), utf8(key), Apicurio.avro(TOTAL, "{'total':" + total + "}"))));
        TopicExport latest = decoded(topic).latestPerKey().valuesOnly();

        assertThat(String.join("", Topic.lines(latest.by("total:number:desc"))))
                .isEqualTo(json("{'total':40}{'total':5}{'total':-3}"));
        assertThat(String.join("", Topic.lines(latest.byKey()))).isEqualTo(json("{'total':5}{'total':40}{'total':-3}"));
    }

    @Test
    void aDescriptorSetDecodesBareMessages() {
        byte[] order = byConfluent("order");
        byte[] item = byConfluent("item");
        TopicExport orders = Topic.create(1)
                .addBytes(Arrays.copyOfRange(order, 6, order.length))
                .export();
        TopicExport items = Topic.create(1)
                .addBytes(Arrays.copyOfRange(item, 8, item.length))
                .export();

        assertThat(Topic.values(orders.schema(DESCRIPTOR_SET, "shop.Order"))).containsExactly(ORDER);
        assertThat(Topic.values(items.schema(DESCRIPTOR_SET, "Item"))).containsExactly(ITEM);
        assertThatThrownBy(() -> Topic.values(orders.schema(DESCRIPTOR_SET)))
                .hasMessageContainingAll("schema(file, message)", "shop.Order, shop.Refund");
        assertThatThrownBy(() -> Topic.values(items.schema(DESCRIPTOR_SET, "Refund")))
                .hasMessageContainingAll("does not know", "in Refund");
    }

    @Test
    void aSchemaFileIsReadHoweverItWasSavedOrRefusedByName() throws IOException {
        TopicExport export =
                Topic.create(1).addBytes(avro(TOTAL, "{'total':1}")).export();
        Path file = directory.resolve("sale.avsc");

        for (byte[] saved : List.of(
                ("\uFEFF" + TOTAL + "\r\n").getBytes(UTF_8),
                ("\uFEFF" + TOTAL).getBytes(UTF_16LE),
                ("\n// Sales.\n" + TOTAL).getBytes(UTF_8))) {
            assertThat(Topic.values(export.schema(Files.write(file, saved)))).containsExactly("{\"total\":1}");
        }
        for (String bad : List.of("", "{", "{\"type\":\"object\"}", record("Sale", "total 'Money'"))) {
            assertThatThrownBy(() -> Topic.values(export.schema(avsc(bad))))
                    .isInstanceOf(FileException.class)
                    .hasMessageContainingAll("schema.avsc", "Give schema()");
        }
        assertThatThrownBy(() -> Topic.values(export.schema(DESCRIPTOR_SET.resolveSibling("order.proto"))))
                .hasMessageContainingAll("not compiled", "protoc");
    }

    @Test
    void framingAndItsLackEachNameTheOtherFlag() throws IOException {
        byte[] bare = avro(TOTAL, "{'total':1}");
        TopicExport ofFramed =
                Topic.create(1).addBytes(framed(10, bare)).export().schema(avsc(TOTAL));

        assertThatThrownBy(() -> Topic.values(ofFramed)).hasMessageContainingAll("offset 0", "schemaRegistry()");
        assertThatThrownBy(() -> Topic.values(decoded(Topic.create(1).addBytes(bare))))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("offset 0", "schema(FILE)", "deadLetters(FILE)");
    }

    @Test
    void deadLettersAreTheLinesOfAPlainExportAndTheManifestCountsThem() throws IOException {
        int nulls = Apicurio.register("AVRO", "{'type':'array','items':'null'}");
        int text = Apicurio.register("AVRO", "'string'");
        byte[] good = byConfluent("avro");
        byte[] huge = HexFormat.of().parseHex("feffffff0700");
        Topic topic = Topic.create(1)
                .addBytes(good, Arrays.copyOf(good, 20), Arrays.copyOf(good, 40), new byte[0], utf8("text"))
                .addBytes(framed(99_999, good), framed(-1, good), framed(nulls, huge), framed(text, huge))
                .addBytes(framed(text, new byte[] {2, -1}), framed(3, utf8("{")), framed(5, new byte[] {2, 18}))
                .addBytes(framed(5, new byte[] {0, 34, 9}), good);
        Path dead = directory.resolve("dead.jsonl");

        for (String name : List.of("out.jsonl", "out.parquet")) {
            Path file = directory.resolve(name);
            ExportManifest manifest = decoded(topic).deadLetters(dead).writeTo(file);

            assertThat(Files.readAllLines(dead))
                    .isEqualTo(Topic.lines(topic.export()).subList(1, 13));
            assertThat(manifest.count()).isEqualTo(2);
            assertThat(manifest.deadLetters()).isEqualTo(12);
            assertThat(ExportManifest.read(ExportManifest.pathFor(file))).isEqualTo(manifest);
        }
        assertThat(notices).hasSize(2).allMatch(notice -> notice.matches("12 records .*offset 1: .*ends too early."));
    }

    @Test
    void aDecoderThatThrowsMakesADeadLetterWithTheTopicsBytes() throws IOException {
        Topic topic = Topic.create(1).add(0, 1, "a", "1").add(0, 2, "b", "two").add(0, 3, "c", "3");
        Path dead = directory.resolve("dead.jsonl");
        TopicExport export = topic.export()
                .decoder(bytes -> "[" + Integer.parseInt(new String(bytes, UTF_8)) + "]")
                .deadLetters(dead)
                .onNotice(notices::add);

        for (TopicExport each : List.of(export, export.latestPerKey().byKey())) {
            assertThat(Topic.lines(each.valuesOnly())).containsExactly("[1]", "[3]");
            assertThat(Files.readAllLines(dead))
                    .isEqualTo(Topic.lines(topic.export()).subList(1, 2));
        }
    }

    @Test
    void damagedValuesAreValidJsonOrDeadLettersAndNoneIsLost() {
        Topic topic = Topic.create(1);
        Random random = new Random(19);
        try (var producer = Cluster.BROKER.producer(Map.of())) {
            for (int i = 0; i < 3000; i++) {
                byte[] value = byConfluent(List.of("avro", "json", "order").get(i % 3));
                value[5 + random.nextInt(value.length - 5)] = (byte) random.nextInt(256);
                Topic.write(producer, new ProducerRecord<>(topic.name(), value));
            }
        }
        Path dead = directory.resolve("dead.jsonl");

        List<String> lines = Topic.lines(decoded(topic).deadLetters(dead).valuesOnly());

        assertThat(lines).hasSizeBetween(300, 2700).allSatisfy(JsonMapper.shared()::readTree);
        assertThat(dead).content(UTF_8).hasLineCount(3000 - lines.size());
    }

    private TopicExport decoded(Topic topic) {
        return topic.export().schemaRegistry(Apicurio.URL).onNotice(notices::add);
    }

    private Path avsc(String schema) throws IOException {
        return Files.writeString(directory.resolve("schema.avsc"), schema);
    }
}
