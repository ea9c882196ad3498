package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Encoded.framed;
import static io.github.ovcsort.kafka.Encoded.framedMessage;
import static io.github.ovcsort.kafka.Encoded.json;
import static io.github.ovcsort.kafka.Encoded.message;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Duration;
import com.google.protobuf.FieldMask;
import com.google.protobuf.ListValue;
import com.google.protobuf.NullValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Protobuf values, whose schemas Apicurio gives as .proto text. */
@Timeout(180)
class ProtobufTest {
    private static final String PRICE = "message Price { confluent.type.Decimal total = 1; }";

    @TempDir
    Path directory;

    @Test
    void wellKnownTypesAreAsProtoJsonHasThem() throws SQLException {
        String schema = "message Call { repeated google.protobuf.Duration took = 1; google.protobuf.Struct extra = 2;"
                + " google.protobuf.FieldMask mask = 3; google.protobuf.Value any = 4; }";
        ListValue.Builder list = ListValue.newBuilder()
                .addValues(Value.newBuilder().setNumberValue(1.5))
                .addValues(Value.newBuilder().setNullValue(NullValue.NULL_VALUE))
                .addValues(Value.newBuilder().setBoolValue(false));
        Struct.Builder extra = Struct.newBuilder()
                .putFields("a\"", Value.newBuilder().setListValue(list).build());
        TopicExport export = valuesOf(Apicurio.protobuf(
                schema,
                1,
                Duration.newBuilder().setSeconds(3),
                1,
                Duration.newBuilder().setNanos(-500_000_000),
                1,
                Duration.newBuilder().setSeconds(1).setNanos(1),
                2,
                extra,
                3,
                FieldMask.newBuilder().addPaths("user.first_name").addPaths("id"),
                4,
                Value.newBuilder().setStringValue("é")));

        assertThat(Topic.lines(export))
                .containsExactly(json("{'took':['3s','-0.500s','1.000000001s'],'extra':{'a\\'':[1.5,null,false]},"
                        + "'mask':'user.firstName,id','any':'é'}"));
        assertThat(inParquet("took[2], extra", export)).containsExactly(json("-0.500s|{'a\\'':[1.5,null,false]}"));
    }

    @Test
    void confluentsDecimalIsANumber() throws SQLException {
        TopicExport export = valuesOf(
                Apicurio.protobuf(PRICE, 1, message(1, new byte[] {2, 0}, 2, 3L, 3, 2L)),
                Apicurio.protobuf(PRICE, 1, message(1, new byte[] {-7}, 3, -2L)),
                Apicurio.protobuf(PRICE, 1, message()));

        assertThat(Topic.lines(export.by("total")))
                .containsExactly("{\"total\":-700}", "{\"total\":0}", "{\"total\":5.12}");
        assertThat(inParquet("sum(total) = -694.88, any_value(typeof(total))", export))
                .containsExactly("true|DECIMAL(38,18)");
        assertThatThrownBy(() -> Topic.lines(
                        valuesOf(Apicurio.protobuf(PRICE, 1, message(1, new byte[] {1}, 3, 2_000_000_000L)))))
                .hasMessageContaining("over 1000 digits");
    }

    @Test
    void aSchemaThatIsOnePublicImportStandsForTheImportedFile() {
        int id = Apicurio.register("PROTOBUF", "syntax = 'proto3'; import public 'address.proto';", "address.proto");

        assertThat(Topic.lines(valuesOf(framedMessage(id, message(1, "Oslo", 2, 0L)))))
                .containsExactly(json("{'city':'Oslo','floor':0}"));
    }

    @Test
    void theTextGivesFieldsInTheirOrderAndCountsOnlyDeclaredMessages() {
        int id = Apicurio.register("PROTOBUF", """
                syntax = 'proto2';
                package a.b;
                message Outer {
                  map<int32, Inner> byId = 9;
                  enum Tone { LOW = 0; HIGH = 1; }
                  message Inner {
                    required sint32 first = 3;
                    oneof choice { string name = 1; Tone tone = 2; }
                    repeated fixed32 packed = 4 [packed = true];
                    repeated PairsEntry pairs = 5;
                    message PairsEntry { option map_entry = true; optional string key = 1; optional .a.b.Outer.Tone value = 2; }
                  }
                }""");
        byte[] inner = message(3, 3L, 2, 1L, 4, new byte[] {-1, -1, -1, -1}, 5, message(1, "k", 2, 1L));
        String expected = "{'first':-2,'name':null,'tone':'HIGH','packed':[4294967295],'pairs':{'k':'HIGH'}}";
        byte[] nested = HexFormat.of().parseHex("040000" + HexFormat.of().formatHex(inner));

        assertThat(Topic.lines(valuesOf(framed(id, nested), framedMessage(id, message(9, message(1, 7L, 2, inner))))))
                .containsExactly(json(expected), json("{'byId':{'7':" + expected + "}}"));
    }

    @Test
    void aFieldThatTheSchemaLacksIsNotDroppedInSilence() throws IOException {
        TopicExport export = valuesOf(Apicurio.protobuf("message Old { int64 id = 1; }", 1, 5L, 2, "new"));
        Path dead = directory.resolve("dead.jsonl");

        assertThatThrownBy(() -> Topic.lines(export))
                .hasMessageContainingAll("number 2 in Old", "schema that wrote it");
        assertThat(Topic.lines(export.deadLetters(dead))).isEmpty();
        assertThat(Files.readAllLines(dead)).hasSize(1);
    }

    private static TopicExport valuesOf(byte[]... values) {
        return Topic.create(1)
                .addBytes(values)
                .export()
                .schemaRegistry(Apicurio.URL)
                .valuesOnly();
    }

    private List<String> inParquet(String columns, TopicExport export) throws SQLException {
        Path file = directory.resolve("out.parquet");
        export.writeTo(file);
        return ParquetTest.query("SELECT " + columns + " FROM '" + file + "'");
    }
}
