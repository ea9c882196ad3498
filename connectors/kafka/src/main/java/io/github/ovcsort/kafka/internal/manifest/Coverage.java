package io.github.ovcsort.kafka.internal.manifest;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a topic's records an export holds.
 *
 * @param snapshotTime when the ends were first asked for, in epoch milliseconds. Null before version 3.
 * @param deleteRetentionMs how long the topic kept tombstones then. Null unless it was known to be compacted.
 * @param partitions in ascending order
 * @param from the earliest timestamp
 * @param to the first timestamp that is too late
 * @param increment whether the export goes on from an earlier one
 */
public record Coverage(
        String topic,
        String topicId,
        @Nullable Long snapshotTime,
        @Nullable Long deleteRetentionMs,
        List<PartitionRange> partitions,
        @Nullable Long from,
        @Nullable Long to,
        boolean increment) {
    /** The numbers from {@code from} up to, but without, {@code to}. */
    private record Interval(long from, long to) {
        boolean meets(Interval other) {
            return Math.max(from, other.from) < Math.min(to, other.to);
        }

        boolean contains(Interval other) {
            return from <= other.from && other.to <= to;
        }
    }

    /** Those records at some offsets of a partition that have certain timestamps. */
    private record Block(Interval offsets, Interval times) {
        boolean meets(Block other) {
            return offsets.meets(other.offsets) && times.meets(other.times);
        }

        boolean contains(Block other) {
            return offsets.contains(other.offsets) && times.contains(other.times);
        }
    }

    /** Null if the export knows nothing of that partition. */
    public @Nullable PartitionRange rangeOf(int partition) {
        PartitionRange wanted = new PartitionRange(partition, 0, 0, null, null, null, null);
        int index = Collections.binarySearch(partitions, wanted, Comparator.comparingInt(PartitionRange::partition));
        return index < 0 ? null : partitions.get(index);
    }

    /** Whether a record could be in both exports. */
    public boolean overlaps(Coverage other) {
        return isOfSameTopic(other)
                && partitions.stream()
                        .anyMatch(range -> blocksOf(range.partition())
                                .anyMatch(block ->
                                        other.blocksOf(range.partition()).anyMatch(block::meets)));
    }

    /** Whether this export has read every record that the other could hold. */
    public boolean contains(Coverage other) {
        return isOfSameTopic(other)
                && other.partitions.stream()
                        .allMatch(range -> other.blocksOf(range.partition())
                                .allMatch(block -> blocksOf(range.partition()).anyMatch(own -> own.contains(block))));
    }

    /** Whether this is an increment that starts where the other export ends. */
    public boolean follows(Coverage earlier) {
        return increment
                && isOfSameTopic(earlier)
                && earlier.partitions.stream().allMatch(range -> {
                    PartitionRange own = rangeOf(range.partition());
                    return own != null && own.start() == range.end();
                })
                // An increment without records also starts where the exports after it end, if those have none either.
                && ((snapshotTime == null || earlier.snapshotTime == null) ? !isEmpty() : !isOlderThan(earlier));
    }

    /** Whether this snapshot is known to have been taken before the other. */
    public boolean isOlderThan(Coverage other) {
        return snapshotTime != null && other.snapshotTime != null && snapshotTime < other.snapshotTime;
    }

    /** Whether the other export gets further in some partition. */
    public boolean endsBefore(Coverage other) {
        return isOfSameTopic(other)
                && partitions.stream().anyMatch(range -> {
                    PartitionRange theirs = other.rangeOf(range.partition());
                    return theirs != null && range.end() < theirs.end();
                });
    }

    /** Whether this export has offsets that lie before the other's ends. */
    public boolean startsBeforeEndOf(Coverage other) {
        return isOfSameTopic(other)
                && partitions.stream().anyMatch(range -> {
                    PartitionRange theirs = other.rangeOf(range.partition());
                    return theirs != null && range.start() < Math.min(range.end(), theirs.end());
                });
    }

    private boolean isEmpty() {
        return partitions.stream().allMatch(range -> range.start() == range.end());
    }

    /** The name counts too, since brokers before Kafka 2.8 give all topics one id. */
    private boolean isOfSameTopic(Coverage other) {
        return topicId.equals(other.topicId) && topic.equals(other.topic);
    }

    private Stream<Block> blocksOf(int partition) {
        PartitionRange range = rangeOf(partition);
        if (range == null) {
            return Stream.empty();
        }
        Interval times = new Interval(requireNonNullElse(from, Long.MIN_VALUE), requireNonNullElse(to, Long.MAX_VALUE));
        Stream<Block> takenUp = Stream.ofNullable(range.takenUp())
                .map(late -> new Block(
                        new Interval(late.offset(), range.start()), new Interval(late.timestamp(), times.to())));
        return Stream.concat(takenUp, Stream.of(new Block(new Interval(range.start(), range.end()), times)))
                .filter(block -> block.meets(block));
    }
}
