package io.github.ovcsort.kafka.internal.snapshot;

import io.github.ovcsort.files.internal.resume.SavedState;
import io.github.ovcsort.kafka.internal.client.Compaction;
import io.github.ovcsort.kafka.internal.manifest.Coverage;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The account of one snapshot: how far each partition must be read, and which of the records that come belong to it. It
 * makes no call to a broker.
 */
final class Snapshot {
    final String topicId;
    final List<PartitionProgress> partitions;

    /** When the ends were first asked for. */
    final long time;

    private final Selection selection;
    private final @Nullable Increment increment;
    private final boolean latestPerKey;
    private long records;

    Snapshot(Selection selection, boolean latestPerKey, String topicId, long time, List<PartitionProgress> partitions) {
        this.selection = selection;
        this.increment = Increment.of(selection);
        this.latestPerKey = latestPerKey;
        this.topicId = topicId;
        this.time = time;
        this.partitions = partitions;
    }

    static Snapshot restore(Selection selection, boolean latestPerKey, SavedState.Reader saved) {
        Snapshot snapshot =
                new Snapshot(selection, latestPerKey, saved.takeText(), saved.takeLong(), new ArrayList<>());
        snapshot.records = saved.takeLong();
        for (int left = saved.takeInt(); left > 0; left--) {
            snapshot.partitions.add(PartitionProgress.restore(saved));
        }
        return snapshot;
    }

    void save(SavedState.Writer state) {
        state.put(topicId).put(time).put(records).put(partitions.size());
        partitions.forEach(progress -> progress.save(state));
    }

    /** Moves past a record below the partition's target, and returns whether it is to be handed out. */
    boolean take(PartitionProgress progress, ConsumerRecord<?, ?> record) {
        progress.pass(record);
        boolean wanted = increment == null ? isInTime(progress, record) : isDue(increment, progress, record);
        records += wanted ? 1 : 0;
        return wanted;
    }

    private boolean isInTime(PartitionProgress progress, ConsumerRecord<?, ?> record) {
        if (selection.isTooEarly(record.timestamp())) {
            return false;
        }
        progress.allTooEarly = false;
        if (selection.isTooLate(record.timestamp())) {
            progress.defer(record);
            return false;
        }
        return true;
    }

    private boolean isDue(Increment chain, PartitionProgress progress, ConsumerRecord<?, ?> record) {
        if (record.offset() < chain.before(progress.partition).end()) {
            if (chain.hasExported(progress.partition, record.offset(), record.timestamp())) {
                // It must still beat a deferred record of its key that lies before it.
                return latestPerKey;
            }
            progress.tombstonesTakenUp += record.value() == null ? 1 : 0;
        }
        if (selection.isTooEarly(record.timestamp())) {
            throw chain.tooEarly(progress.partition, record.offset(), record.timestamp());
        }
        return isInTime(progress, record);
    }

    /** How many records have been handed out. */
    long records() {
        return records;
    }

    Coverage coverage(Compaction compaction) {
        List<PartitionRange> read = partitions.stream()
                .map(progress -> progress.range(
                        increment == null ? null : increment.before(progress.partition), time, selection.to()))
                .toList();
        return new Coverage(
                selection.topic(),
                topicId,
                time,
                compaction.known() && compaction.enabled() ? compaction.deleteRetentionMs() : null,
                increment == null ? read : increment.carryOver(read),
                selection.from(),
                selection.to(),
                increment != null);
    }
}
