package io.github.ovcsort.kafka.internal.client;

import io.github.ovcsort.internal.codec.library.CodecProvider;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/** The codecs of a {@link ConsumerRecord} and its headers. Keys and values go through the codecs of their own classes. */
public final class ConsumerRecordCodecs implements CodecProvider {
    /** Other Kafka clients may bring kafka-clients 3, whose records have no delivery count. */
    private static final boolean COUNTS_DELIVERIES = Arrays.stream(ConsumerRecord.class.getMethods())
            .anyMatch(method -> method.getName().equals("deliveryCount"));

    private static final Map<Class<?>, ValueCodec> CODECS = Map.of(
            ConsumerRecord.class,
            new OfRecord(),
            RecordHeaders.class,
            new OfHeaders(),
            RecordHeader.class,
            new OfHeader());

    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        // A subclass, such as reactor-kafka's ReceiverRecord, has fields of its own, and so is copied like any bean.
        return CODECS.get(type);
    }

    private static final class OfRecord implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            ConsumerRecord<?, ?> record = (ConsumerRecord<?, ?>) value;
            out.writeText(record.topic());
            out.writeSigned(record.partition());
            out.writeSigned(record.offset());
            out.writeSigned(record.timestamp());
            out.writeField("timestampType", record.timestampType());
            out.writeSigned(record.serializedKeySize());
            out.writeSigned(record.serializedValueSize());
            out.writeField("key", record.key());
            out.writeField("value", record.value());
            out.writeField("headers", record.headers());
            out.writeField("leaderEpoch", record.leaderEpoch());
            if (COUNTS_DELIVERIES) {
                out.writeField("deliveryCount", record.deliveryCount());
            }
        }

        @Override
        @SuppressWarnings("unchecked") // The two optionals are read from where they were written.
        public Object read(ValueReader in) {
            String topic = in.readText();
            int partition = (int) in.readSigned();
            long offset = in.readSigned();
            long time = in.readSigned();
            TimestampType type = (TimestampType) in.read();
            int keySize = (int) in.readSigned();
            int valueSize = (int) in.readSigned();
            Object key = in.read();
            Object value = in.read();
            Headers headers = (Headers) in.read();
            Optional<Integer> epoch = (Optional<Integer>) in.read();
            if (!COUNTS_DELIVERIES) {
                return new ConsumerRecord<>(
                        topic, partition, offset, time, type, keySize, valueSize, key, value, headers, epoch);
            }
            Optional<Short> count = (Optional<Short>) in.read();
            return new ConsumerRecord<>(
                    topic, partition, offset, time, type, keySize, valueSize, key, value, headers, epoch, count);
        }
    }

    /** A header of any class keeps its name and its bytes, and comes back as Kafka's own. */
    private static final class OfHeaders implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            Header[] headers = ((RecordHeaders) value).toArray();
            out.addHeap(Heap.COLLECTION / 2);
            out.writeSize(headers.length, Heap.ITEM + Heap.shallow(RecordHeader.class));
            for (Header header : headers) {
                OfHeader.writeContents(header, out);
            }
        }

        @Override
        public Object read(ValueReader in) {
            RecordHeaders headers = new RecordHeaders();
            for (int left = in.readCount(); left > 0; left--) {
                headers.add(OfHeader.readContents(in));
            }
            return headers;
        }
    }

    private static final class OfHeader implements ValueCodec {
        @Override
        public void write(Object value, ValueWriter out) {
            writeContents((Header) value, out);
        }

        static void writeContents(Header header, ValueWriter out) {
            out.writeText(header.key());
            out.write(header.value());
        }

        @Override
        public Object read(ValueReader in) {
            return readContents(in);
        }

        static Header readContents(ValueReader in) {
            return new RecordHeader(in.readText(), (byte[]) in.read());
        }
    }
}
