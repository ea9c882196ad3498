package io.github.ovcsort.kafka.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Finds the offsets that a snapshot covers. */
final class Bounds {
    private Bounds() {}

    /** The chosen partitions, in ascending order. */
    static List<TopicPartition> partitions(Consumer<?, ?> consumer, Selection selection, Deadline deadline) {
        ClientErrors errors = new ClientErrors(selection);
        int count;
        try {
            count = consumer.partitionsFor(selection.topic(), deadline.left()).size();
        } catch (OutOfMemoryError e) {
            throw errors.hugeAnswer(e);
        }
        if (count == 0) {
            throw errors.unknownTopic();
        }
        List<TopicPartition> chosen = new ArrayList<>();
        for (int partition : selection.partitions().isEmpty()
                ? IntStream.range(0, count).boxed().toList()
                : selection.partitions()) {
            if (partition >= count) {
                throw errors.unknownPartition(partition, count);
            }
            chosen.add(new TopicPartition(selection.topic(), partition));
        }
        return chosen;
    }

    /** To a consumer of committed data, a partition's end is its last stable offset. */
    static List<Range> ranges(
            Consumer<?, ?> consumer, List<TopicPartition> partitions, @Nullable Long from, Deadline deadline) {
        Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, deadline.left());
        Map<TopicPartition, Long> starts = new HashMap<>(consumer.beginningOffsets(partitions, deadline.left()));
        if (from != null && from > 0) {
            Map<TopicPartition, Long> times = partitions.stream().collect(toMap(each -> each, each -> from));
            Map<TopicPartition, OffsetAndTimestamp> found = consumer.offsetsForTimes(times, deadline.left());
            starts.replaceAll((partition, first) -> skipTo(found.get(partition), first));
        }
        List<Range> ranges = new ArrayList<>();
        for (TopicPartition partition : partitions) {
            long end = requireNonNull(ends.get(partition));
            ranges.add(new Range(partition.partition(), Math.min(requireNonNull(starts.get(partition)), end), end));
        }
        return ranges;
    }

    /**
     * No record before the one found is late enough. But a broker searches only the first segment that ever held such a
     * record, so that once records have been deleted, finding none proves nothing.
     */
    private static long skipTo(@Nullable OffsetAndTimestamp found, long first) {
        if (found != null) {
            return found.offset();
        }
        return first == 0 ? Long.MAX_VALUE : first;
    }
}
