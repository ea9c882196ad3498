package io.github.ovcsort.examples.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeSet;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * Says how far each partition may be committed when its records are written out of order: up to the first that is still on
 * its way. A record that is dropped before {@link #enter} needs no word, since a later one of its partition covers it.
 */
final class Offsets {
    private final String topic;
    private final Map<Integer, Progress> partitions = new HashMap<>();

    private static final class Progress {
        final TreeSet<Long> unwritten = new TreeSet<>();
        long next;
    }

    Offsets(String topic) {
        this.topic = topic;
    }

    /** Called while the records of a partition are still in their order. */
    synchronized void enter(int partition, long offset) {
        progressOf(partition).unwritten.add(offset);
        progressOf(partition).next = offset + 1;
    }

    /** Called once the record is safely stored. */
    synchronized void written(int partition, long offset) {
        progressOf(partition).unwritten.remove(offset);
    }

    synchronized Map<TopicPartition, OffsetAndMetadata> committable() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        partitions.forEach((partition, progress) -> offsets.put(
                new TopicPartition(topic, partition),
                new OffsetAndMetadata(progress.unwritten.isEmpty() ? progress.next : progress.unwritten.first())));
        return offsets;
    }

    private Progress progressOf(int partition) {
        return partitions.computeIfAbsent(partition, unused -> new Progress());
    }
}
