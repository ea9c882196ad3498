package io.github.ovcsort.kafka.internal.snapshot;

import static java.util.stream.Collectors.toMap;

import io.github.ovcsort.kafka.internal.client.ClientErrors;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;

/** Finds the offsets that a snapshot covers. No gap in an answer of the client's ever leaves an offset out. */
record Bounds(Consumer<?, ?> consumer, Selection selection, Deadline deadline) {
    /**
     * The offsets to read in a partition.
     *
     * @param presumedTooEarly whether the broker's index knows of no record in the whole log that is late enough
     */
    record ReadPlan(PartitionRange range, boolean presumedTooEarly) {}

    /** The number of partitions, as one broker knows it. */
    int countPartitions() {
        List<PartitionInfo> partitions;
        try {
            partitions = consumer.partitionsFor(selection.topic(), deadline.left());
        } catch (OutOfMemoryError e) {
            throw errors().hugeAnswer(e);
        }
        if (partitions == null || partitions.isEmpty()) {
            throw errors().unknownTopic();
        }
        return partitions.size();
    }

    /** The chosen ones of {@code count} partitions, in ascending order. */
    List<TopicPartition> choose(int count) {
        List<TopicPartition> chosen = new ArrayList<>();
        for (int partition : selection.partitions().isEmpty()
                ? IntStream.range(0, count).boxed().toList()
                : selection.partitions()) {
            if (partition >= count) {
                throw errors().unknownPartition(partition, count);
            }
            chosen.add(new TopicPartition(selection.topic(), partition));
        }
        return chosen;
    }

    /**
     * To a consumer of committed data, a partition's end is its last stable offset.
     *
     * <p>No record before the one that the time index finds is late enough. But finding none proves nothing: a broker
     * searches only the first segment that ever held such a record, which deletion or compaction may since have removed.
     */
    List<ReadPlan> plans(List<TopicPartition> partitions) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, deadline.left());
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(partitions, deadline.left());
        Long from = selection.from();
        boolean skips = from != null && from > 0;
        Map<TopicPartition, OffsetAndTimestamp> lateEnough = skips
                ? consumer.offsetsForTimes(
                        partitions.stream().collect(toMap(each -> each, each -> from)), deadline.left())
                : Map.of();
        Increment increment = selection.increment();
        List<ReadPlan> plans = new ArrayList<>();
        for (TopicPartition partition : partitions) {
            long end = offsetOf(partition, ends);
            long first = offsetOf(partition, firsts);
            OffsetAndTimestamp found = lateEnough.get(partition);
            long earliest = increment == null ? first : increment.startOf(partition.partition(), first, end);
            long start = Math.min(found == null ? earliest : Math.max(earliest, found.offset()), end);
            plans.add(new ReadPlan(
                    new PartitionRange(partition.partition(), start, end), skips && found == null && first == 0));
        }
        return plans;
    }

    /** Fails unless the partitions still hold all that a checkpoint has left to read. */
    void requireStillThere(Map<TopicPartition, PartitionProgress> unfinished) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(unfinished.keySet(), deadline.left());
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(unfinished.keySet(), deadline.left());
        unfinished.forEach((partition, progress) -> {
            long end = offsetOf(partition, ends);
            if (offsetOf(partition, firsts) > progress.position) {
                throw errors().deletedSinceCheckpoint(partition.partition(), progress.position);
            }
            if (end < progress.range.end()) {
                throw errors().cutBackSinceCheckpoint(partition.partition(), end);
            }
        });
    }

    private long offsetOf(TopicPartition partition, Map<TopicPartition, Long> answer) {
        Long offset = answer.get(partition);
        if (offset == null || offset < 0) {
            throw errors().noOffsets(partition.partition());
        }
        return offset;
    }

    private ClientErrors errors() {
        return new ClientErrors(selection);
    }
}
