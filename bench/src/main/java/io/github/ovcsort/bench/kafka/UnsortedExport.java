package io.github.ovcsort.bench.kafka;

import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.kafka.internal.client.ClientConfig;
import io.github.ovcsort.kafka.internal.record.LineFormat;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import java.io.FileOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** A plain consumer, with the export's settings, that writes the export's lines as they arrive and syncs the file. */
public final class UnsortedExport {
    private static final int CHUNK = 240 * Sizes.KIB;

    private UnsortedExport() {}

    /** The arguments are the broker, the topic and the output. */
    public static void main(String[] args) throws IOException {
        String topic = args[1];
        LineFormat format = new LineFormat(topic, false);
        PackedRecord packed = new PackedRecord();
        ByteSink chunk = new ByteSink();
        Map<String, Object> config = new ClientConfig(Map.of("bootstrap.servers", args[0])).forConsumer();
        try (KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(config);
                FileOutputStream out = new FileOutputStream(args[2])) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(each -> new TopicPartition(topic, each.partition()))
                    .toList();
            consumer.assign(partitions);
            partitions.forEach(partition -> consumer.seek(partition, 0));
            long left = consumer.endOffsets(partitions).values().stream().reduce(0L, Long::sum);
            while (left > 0) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    format.write(packed.pack(record), chunk);
                    if (--left == 0 || chunk.size() >= CHUNK) {
                        out.write(chunk.array(), 0, chunk.size());
                        chunk.setSize(0);
                    }
                }
            }
            out.getFD().sync();
        }
    }
}
