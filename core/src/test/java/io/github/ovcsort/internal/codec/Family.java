package io.github.ovcsort.internal.codec;

import com.google.protobuf.DynamicMessage;
import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.IntFunction;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.util.Utf8;
import tools.jackson.databind.json.JsonMapper;

/** A value of each family of built-in codecs, made of many small objects, as those take the most heap for their bytes. */
@SuppressWarnings({"JdkObsolete", "ImmutableEnumChecker"})
public enum Family {
    STRINGS(n -> ("text " + n + (n % 2 == 0 ? "ż" : "")).repeat(8)),
    RECORDS(n -> new Line(
            n,
            Instant.ofEpochSecond(n),
            "c" + n % 10,
            BigDecimal.valueOf(n, 2),
            new Line(n, null, "" + n, null, null))),
    BEANS(n -> new Bean(n, new Bean(n + 1, new Bean(n + 2, null)))),
    COLLECTIONS(n -> List.of(
            new ArrayList<>(List.of(n + 1000)),
            new HashSet<>(List.of("a" + n % 10)),
            new TreeSet<>(List.of(n + 1000L)),
            new LinkedList<>(List.of(n + 1000, n + 2000)),
            new ArrayDeque<>())),
    NESTED_MAPS(n -> JsonMapper.shared().readValue(json(n), Map.class)),
    JSON_NODES(n -> JsonMapper.shared().readTree(json(n))),
    PROTOBUF(Family::struct),
    DYNAMIC_PROTOBUF(Family::dynamic),
    AVRO(Family::avro);

    private static final Schema POINT = SchemaBuilder.record("Point")
            .fields()
            .requiredInt("x")
            .requiredString("name")
            .endRecord();
    private static final Schema POINTS = Schema.createArray(POINT);
    private static final Schema PATH = SchemaBuilder.record("Path")
            .fields()
            .name("points")
            .type(POINTS)
            .noDefault()
            .endRecord();

    record Line(long id, Instant at, String customer, BigDecimal total, Line previous) {}

    static final class Bean {
        final Long id;
        final Bean next;
        String unsetA;
        String unsetB;
        Object unsetC;

        Bean(long id, Bean next) {
            this.id = id + 1000;
            this.next = next;
        }
    }

    private final IntFunction<Object> maker;

    Family(IntFunction<Object> maker) {
        this.maker = maker;
    }

    public Object make(int number) {
        return maker.apply(number);
    }

    /** A row of about 130 bytes. */
    public static String json(int n) {
        return "{\"id\":%d,\"user\":{\"n\":\"u%d\",\"geo\":{\"x\":1,\"y\":2}},\"tags\":[{\"k\":\"a\"},{\"k\":\"b\"},{}],\"m\":{\"a\":{\"b\":{\"c\":%d}}},\"e\":{},\"f\":[]}"
                .formatted(n, n, n % 1000);
    }

    private static Struct struct(int n) {
        Value empty = Value.newBuilder()
                .setStructValue(Struct.newBuilder()
                        .putFields(
                                "" + n % 10,
                                Value.newBuilder().setBoolValue(true).build()))
                .build();
        return Struct.newBuilder()
                .putFields("id", Value.newBuilder().setStringValue("" + n).build())
                .putFields(
                        "all",
                        Value.newBuilder()
                                .setListValue(ListValue.newBuilder().addValues(empty))
                                .build())
                .build();
    }

    private static DynamicMessage dynamic(int n) {
        try {
            return DynamicMessage.parseFrom(Struct.getDescriptor(), struct(n).toByteString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static GenericData.Record avro(int n) {
        GenericData.Array<GenericData.Record> points = new GenericData.Array<>(10, POINTS);
        for (int i = 0; i < 4; i++) {
            GenericData.Record point = new GenericData.Record(POINT);
            point.put("x", n + 1000);
            point.put("name", new Utf8("p" + i));
            points.add(point);
        }
        GenericData.Record path = new GenericData.Record(PATH);
        path.put("points", points);
        return path;
    }
}
