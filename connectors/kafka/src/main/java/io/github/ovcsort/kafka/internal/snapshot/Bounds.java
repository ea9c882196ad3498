package io.github.ovcsort.kafka.internal.snapshot;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientErrors;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.client.TopicAdmin;
import io.github.ovcsort.kafka.internal.manifest.Deferred;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.LogTruncationException;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Finds the offsets that a snapshot covers, and checks that the log is still the one that an earlier export or a
 * checkpoint has seen. No gap in an answer of the client's ever leaves an offset out.
 */
record Bounds(Consumer<?, ?> consumer, Selection selection, Deadline deadline) {
    /** An offset, and an epoch in which the log reached up to it. */
    private record Reach(long offset, int leaderEpoch) {}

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
            chosen.add(selection.address().partition(partition));
        }
        return chosen;
    }

    /**
     * Plans a snapshot that goes on from no other.
     *
     * <p>No record before the one that the time index finds is late enough. But finding none proves nothing: a broker
     * searches only the first segment that ever held such a record, which deletion or compaction may since have removed.
     *
     * @param mayUseIndex whether the gaps before that record may go unseen
     */
    List<PartitionProgress> plan(List<TopicPartition> partitions, TopicAdmin admin, boolean mayUseIndex) {
        consumer.assign(partitions);
        Long from = selection.from();
        boolean skips = mayUseIndex && from != null && from > 0;
        // The ends are asked for afterwards, so they lie past whatever has replaced a record that the index skips.
        Map<TopicPartition, OffsetAndTimestamp> lateEnough = skips
                ? consumer.offsetsForTimes(
                        partitions.stream().collect(toMap(each -> each, each -> from)), deadline.left())
                : Map.of();
        Map<TopicPartition, ListOffsetsResultInfo> ends = admin.ends(partitions);
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(partitions, deadline.left());
        List<PartitionProgress> plans = new ArrayList<>();
        for (TopicPartition partition : partitions) {
            Reach end = endOf(partition, ends);
            long first = offsetOf(partition, firsts.get(partition));
            OffsetAndTimestamp found = lateEnough.get(partition);
            long start = Math.min(found == null ? first : Math.max(first, found.offset()), end.offset());
            boolean allTooEarly = skips && found == null && first == 0;
            plans.add(
                    new PartitionProgress(partition.partition(), start, end.offset(), end.leaderEpoch(), allTooEarly));
        }
        return plans;
    }

    /** Plans an increment. Even a partition with nothing new is checked, since its log may have been cut and refilled. */
    List<PartitionProgress> plan(List<TopicPartition> partitions, TopicAdmin admin, Increment increment) {
        consumer.assign(partitions);
        Map<TopicPartition, ListOffsetsResultInfo> ends = admin.ends(partitions);
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(partitions, deadline.left());
        Map<TopicPartition, Reach> exported = new LinkedHashMap<>();
        List<PartitionProgress> plans = new ArrayList<>();
        for (TopicPartition partition : partitions) {
            Reach end = endOf(partition, ends);
            increment.checkOffsets(partition.partition(), offsetOf(partition, firsts.get(partition)), end.offset());
            PartitionRange before = increment.before(partition.partition());
            Deferred deferred = before.deferred();
            long start = deferred == null ? before.end() : deferred.offset();
            plans.add(new PartitionProgress(partition.partition(), start, end.offset(), end.leaderEpoch(), false));
            int epoch = requireNonNullElse(before.leaderEpoch(), PartitionProgress.NONE);
            exported.put(partition, new Reach(before.end(), epoch));
        }
        requireUncut(exported, ends, partition -> increment.cutBack(partition.partition()));
        return plans;
    }

    /** Fails unless the partitions still hold all that a checkpoint has left to read. */
    void requireStillThere(Map<TopicPartition, PartitionProgress> unfinished, TopicAdmin admin) {
        if (unfinished.isEmpty()) {
            return;
        }
        consumer.assign(unfinished.keySet());
        Map<TopicPartition, Long> firsts = consumer.beginningOffsets(unfinished.keySet(), deadline.left());
        Map<TopicPartition, Reach> planned = new LinkedHashMap<>();
        unfinished.forEach((partition, progress) -> {
            if (offsetOf(partition, firsts.get(partition)) > progress.position) {
                throw errors().deletedSinceCheckpoint(partition.partition(), progress.position);
            }
            planned.put(partition, new Reach(progress.end, progress.leaderEpoch));
        });
        requireUncut(
                planned,
                admin.ends(unfinished.keySet()),
                partition -> errors().cutBackSinceCheckpoint(
                                partition.partition(),
                                requireNonNull(planned.get(partition)).offset()));
    }

    /**
     * A log that was cut back can have grown again, so its end proves nothing. But a consumer that seeks with an epoch
     * asks the leader where that epoch ended, and withholds its position if that was earlier (KIP-320).
     */
    private void requireUncut(
            Map<TopicPartition, Reach> earlier,
            Map<TopicPartition, ListOffsetsResultInfo> ends,
            Function<TopicPartition, TopicException> cutBack) {
        earlier.forEach((partition, then) -> {
            Reach now = endOf(partition, ends);
            // The consumer would wait for a leader of the later epoch, which a cluster restored from a backup lacks.
            boolean epochFell = now.leaderEpoch() != PartitionProgress.NONE && now.leaderEpoch() < then.leaderEpoch();
            if (now.offset() < then.offset() || epochFell) {
                throw cutBack.apply(partition);
            }
            seek(consumer, partition, then.offset(), then.leaderEpoch());
        });
        try {
            earlier.keySet().forEach(partition -> consumer.position(partition, deadline.left()));
        } catch (LogTruncationException cut) {
            throw cutBack.apply(Collections.min(cut.partitions(), Comparator.comparingInt(TopicPartition::partition)));
        }
    }

    /** With an epoch, the consumer fails rather than read on in a log that has been cut back to before the offset. */
    static void seek(Consumer<?, ?> consumer, TopicPartition partition, long offset, int leaderEpoch) {
        Optional<Integer> epoch = leaderEpoch == PartitionProgress.NONE ? Optional.empty() : Optional.of(leaderEpoch);
        consumer.seek(partition, new OffsetAndMetadata(offset, epoch, ""));
    }

    private Reach endOf(TopicPartition partition, Map<TopicPartition, ListOffsetsResultInfo> ends) {
        ListOffsetsResultInfo end = ends.get(partition);
        if (end == null) {
            throw errors().noOffsets(partition.partition());
        }
        return new Reach(offsetOf(partition, end.offset()), end.leaderEpoch().orElse(PartitionProgress.NONE));
    }

    private long offsetOf(TopicPartition partition, @Nullable Long answer) {
        if (answer == null || answer < 0) {
            throw errors().noOffsets(partition.partition());
        }
        return answer;
    }

    private ClientErrors errors() {
        return new ClientErrors(selection.address());
    }
}
