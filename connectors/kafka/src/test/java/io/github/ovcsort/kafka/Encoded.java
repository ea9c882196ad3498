package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.unchecked;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Message;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Values from Avro's own writer and from Confluent's own serializers. Schemas and JSON are given with ' for ". */
final class Encoded {
    static final Path DESCRIPTOR_SET = Path.of("src/test/resources/confluent/order.desc");

    /** What {@code frame.js} beside it has written. */
    private static final JsonNode CONFLUENTS =
            JsonMapper.shared().readTree(DESCRIPTOR_SET.resolveSibling("framed.json"));

    private Encoded() {}

    static String json(String text) {
        return text.replace('\'', '"');
    }

    /** @param fields each {@code name type}, where more of the field's JSON may follow the type */
    static String record(String name, String... fields) {
        StringBuilder schema = new StringBuilder("{'type':'record','name':'" + name + "','fields':[");
        for (String field : fields) {
            schema.append(field.replaceFirst("^(\\w+) (.*)$", "{'name':'$1','type':$2},"));
        }
        return json(schema.toString().replaceFirst(",$", "") + "]}");
    }

    /** @param value in Avro's JSON encoding */
    static byte[] avro(String schemaText, String value) {
        Schema schema = new Schema.Parser().parse(json(schemaText));
        return avro(
                schema,
                unchecked(() -> new GenericDatumReader<>(schema)
                        .read(null, DecoderFactory.get().jsonDecoder(schema, json(value)))));
    }

    static byte[] avro(Schema schema, Object datum) {
        return unchecked(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            new GenericDatumWriter<>(schema).write(datum, EncoderFactory.get().directBinaryEncoder(bytes, null));
            return bytes.toByteArray();
        });
    }

    static byte[] framed(int id, byte[] value) {
        return ByteBuffer.allocate(5 + value.length)
                .put((byte) 0)
                .putInt(id)
                .put(value)
                .array();
    }

    static byte[] byConfluent(String name) {
        return HexFormat.of().parseHex(CONFLUENTS.get("values").get(name).asString());
    }

    /** What Confluent's serializers registered for {@link #byConfluent}. The ids are 1 to 5. */
    static Stream<JsonNode> confluentsSchemas() {
        return CONFLUENTS.get("schemas").valueStream();
    }

    /** A value of a file's first Protobuf message. */
    static byte[] framedMessage(int id, byte[] message) {
        return framed(
                id,
                ByteBuffer.allocate(1 + message.length)
                        .put((byte) 0)
                        .put(message)
                        .array());
    }

    /** Protobuf's encoding of fields, each a number and then a {@code Long}, a string, bytes or a message's builder. */
    static byte[] message(Object... numbersAndValues) {
        return unchecked(() -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            CodedOutputStream out = CodedOutputStream.newInstance(bytes);
            for (int i = 0; i < numbersAndValues.length; i += 2) {
                int number = (Integer) numbersAndValues[i];
                Object value = numbersAndValues[i + 1];
                if (value instanceof Long whole) {
                    out.writeInt64(number, whole);
                } else if (value instanceof Message.Builder nested) {
                    out.writeMessage(number, nested.build());
                } else {
                    out.writeByteArray(number, value instanceof String text ? Topic.utf8(text) : (byte[]) value);
                }
            }
            out.flush();
            return bytes.toByteArray();
        });
    }
}
