package io.github.ovcsort.internal.codec.library;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.immutable;
import static io.github.ovcsort.internal.codec.value.SimpleCodec.mutable;

import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericArray;
import org.apache.avro.generic.GenericData;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Avro's containers, value by value. Avro's own encoding would turn a {@code String} into a {@code Utf8}, and needs
 * conversions for logical types. Schemas are shared, so generated classes, enum symbols and fixed values are plain beans.
 */
final class AvroCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        if (Schema.class.isAssignableFrom(type)) {
            return immutable((schema, out) -> out.writeSchema(schema, type), ValueReader::readShared);
        } else if (type == GenericData.Record.class) {
            return mutable(AvroCodecs::writeRecord, AvroCodecs::readRecord);
        } else if (type == Utf8.class) {
            return mutable(AvroCodecs::writeUtf8, in -> new Utf8(in.readBytes()))
                    .plus(Heap.ARRAY);
        } else if (GenericArray.class.isAssignableFrom(type)
                && type.getPackageName().equals(GenericArray.class.getPackageName())) {
            return mutable(AvroCodecs::writeArray, AvroCodecs::readArray).plus(Heap.COLLECTION / 2);
        }
        return null;
    }

    private static void writeRecord(GenericData.Record record, ValueWriter out) {
        out.writeSchema(record.getSchema(), GenericData.Record.class);
        out.addHeap(Heap.ARRAY
                + (long) Integer.BYTES * record.getSchema().getFields().size());
        for (Schema.Field field : record.getSchema().getFields()) {
            out.writeField(field.name(), record.get(field.pos()));
        }
    }

    private static GenericData.Record readRecord(ValueReader in) {
        Schema schema = (Schema) in.readShared();
        GenericData.Record record = new GenericData.Record(schema);
        int fields = schema.getFields().size();
        for (int i = 0; i < fields; i++) {
            record.put(i, in.read());
        }
        return record;
    }

    private static void writeUtf8(Utf8 text, ValueWriter out) {
        out.writeCount(text.getByteLength());
        out.sink().write(text.getBytes(), 0, text.getByteLength());
        // It keeps the string that a key function asks it for.
        out.addHeap(Heap.STRING + 2L * text.getByteLength());
        out.addSpareHeap((long) text.getBytes().length - text.getByteLength());
    }

    private static void writeArray(GenericArray<?> array, ValueWriter out) {
        out.writeSchema(array.getSchema(), array.getClass());
        out.writeSize(array.size(), Heap.ITEM);
        array.forEach(out::write);
    }

    /** Only some releases of Avro have arrays of primitives, so those too come back as the general array. */
    private static GenericArray<?> readArray(ValueReader in) {
        Schema schema = (Schema) in.readShared();
        int size = in.readCount();
        GenericArray<@Nullable Object> array = new GenericData.Array<>(size, schema);
        for (int i = 0; i < size; i++) {
            array.add(in.read());
        }
        return array;
    }
}
