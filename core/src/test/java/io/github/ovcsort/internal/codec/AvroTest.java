package io.github.ovcsort.internal.codec;

import static io.github.ovcsort.internal.codec.RoundTrips.assertComesBackEqual;
import static io.github.ovcsort.internal.codec.RoundTrips.assertRefusedOnArrival;
import static io.github.ovcsort.internal.codec.RoundTrips.copy;
import static io.github.ovcsort.internal.codec.RoundTrips.encodedSize;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.codec.value.TypeTable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificRecordBase;
import org.apache.avro.util.RandomData;
import org.apache.avro.util.Utf8;
import org.junit.jupiter.api.Test;

class AvroTest {
    private static final Schema EVERYTHING = new Schema.Parser().parse("""
            {"type": "record", "name": "Everything", "fields": [
              {"name": "text", "type": "string"},
              {"name": "bytes", "type": "bytes"},
              {"name": "choice", "type": ["null", "int", "double", "string"]},
              {"name": "longs", "type": {"type": "array", "items": "long"}},
              {"name": "flags", "type": {"type": "array", "items": "boolean"}},
              {"name": "counts", "type": {"type": "map", "values": "float"}},
              {"name": "side", "type": {"type": "enum", "name": "Side", "symbols": ["BUY", "SELL"]}},
              {"name": "hash", "type": {"type": "fixed", "name": "Hash", "size": 4}},
              {"name": "lines", "type": {"type": "array", "items":
                {"type": "record", "name": "Line", "fields": [{"name": "item", "type": "string"}]}}}]}
            """);

    private static Schema oneField(String name) {
        return SchemaBuilder.record(name).fields().requiredString("value").endRecord();
    }

    private static GenericRecord holding(Schema schema, Object value) {
        GenericRecord record = new GenericData.Record(schema);
        record.put(0, value);
        return record;
    }

    private static byte[] toAvro(Object record) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new GenericDatumWriter<>(EVERYTHING).write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }

    @Test
    void recordsAsAProgramBuildsThemAndAsAvroReadsThemComeBack() throws IOException {
        for (Object built : new RandomData(EVERYTHING, 200, 1L)) {
            Object read = new GenericDatumReader<>(EVERYTHING)
                    .read(null, DecoderFactory.get().binaryDecoder(toAvro(built), null));

            assertComesBackEqual(built);
            assertComesBackEqual(read);
            assertThat(toAvro(copy(read))).hasSameSizeAs(toAvro(read));
        }
    }

    @Test
    void textAndLogicalValuesKeepTheirClasses() {
        for (Object value : List.of("text", new Utf8("text"), Instant.EPOCH)) {
            assertThat(copy(holding(oneField("A"), value)).get(0)).isEqualTo(value);
        }
    }

    @Test
    void aReusedUtf8GivesOnlyItsPresentText() {
        assertComesBackEqual(new Utf8("a longer text").setByteLength(3));
    }

    @Test
    void theSchemaIsSharedAndTakesNoRoomInARecord() {
        GenericRecord record = holding(oneField("A".repeat(1000)), "x");

        assertThat(copy(record).getSchema()).isSameAs(record.getSchema());
        assertThat(encodedSize(record)).isLessThan(8);
    }

    @Test
    void equalSchemasCountOnceAndOthersUpToTheLimit() {
        ElementCodec<Object> codec = RoundTrips.builtIn();
        for (int i = 0; i < 2 * TypeTable.MAX_SCHEMAS; i++) {
            codec.encode(holding(oneField("A" + i / 2), "x"), new ByteSink());
        }

        assertRefusedOnArrival(codec, holding(oneField("B"), "x"), "4096 different schemas");
    }

    @Test
    void aRefusalNamesTheAvroField() {
        assertRefusedOnArrival(holding(oneField("A"), Thread.currentThread()), "in field value, java.lang.Thread");
    }

    /** Has the members that Avro's compiler writes. */
    @SuppressWarnings("serial")
    public static final class Trade extends SpecificRecordBase {
        public static final Schema SCHEMA$ = oneField("Trade");

        private CharSequence value;

        @Override
        public Schema getSchema() {
            return SCHEMA$;
        }

        @Override
        public Object get(int field) {
            return value;
        }

        @Override
        public void put(int field, Object value) {
            this.value = (CharSequence) value;
        }
    }

    @Test
    void aSpecificRecordComesBackAloneOrInsideAnotherValue() {
        Trade trade = new Trade();
        trade.put(0, new Utf8("ACME"));

        assertComesBackEqual(trade);
        assertComesBackEqual(Map.of("trade", trade));
    }
}
