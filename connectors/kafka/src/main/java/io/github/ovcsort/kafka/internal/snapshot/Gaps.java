package io.github.ovcsort.kafka.internal.snapshot;

import static java.util.Objects.requireNonNullElse;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientErrors;
import io.github.ovcsort.kafka.internal.client.Compaction;
import io.github.ovcsort.kafka.internal.client.Deadline;
import io.github.ovcsort.kafka.internal.manifest.Deferred;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a gap in a partition's offsets means. A consumer cannot tell the log cleaner's gaps from those of markers
 * and aborted records, so on a compacted topic each may stand for
 *
 * <ul>
 *   <li>a record that a later one has replaced, perhaps one past the snapshot's end. The cleaner stays below the last
 *       stable offset, and each fetch reports that. So reading goes on up to what the fetch with the gap has reported,
 *       and ends when a stretch has no gap or a fetch reaches the end of the log. A busy topic needs no pause for that.
 *   <li>a tombstone that has expired. It matters only to a reader who has the value before it, and it stays for {@code
 *       delete.retention.ms} after that value was last in the log.
 * </ul>
 */
final class Gaps {
    /** With fewer, one long pause of the reader would count as being outrun. */
    private static final int ROUNDS_WITHOUT_GAIN = 3;

    private final Selection selection;
    private final @Nullable Increment increment;
    private final Compaction compaction;
    private final long snapshotTime;
    private final boolean latestPerKey;
    private final Map<Integer, Pursuit> pursuits = new HashMap<>();

    Gaps(Selection selection, Compaction compaction, long snapshotTime, boolean latestPerKey) {
        this.selection = selection;
        this.increment = Increment.of(selection);
        this.compaction = compaction.orEarlier(increment == null ? null : increment.deleteRetentionMs());
        this.snapshotTime = snapshotTime;
        this.latestPerKey = latestPerKey;
    }

    /**
     * Deals with the gap from the partition's position up to {@code next}. It may move the target up.
     *
     * @param stableEnd gives the last stable offset, as of the fetch that has the gap or later
     * @throws TopicException if the gap may hide what reading on cannot make up for
     */
    void meet(PartitionProgress progress, long next, LongSupplier stableEnd) {
        if (!compaction.enabled()) {
            return;
        }
        long now = System.currentTimeMillis();
        checkPastState(progress, now);
        if (increment == null) {
            progress.needsRecount |= now - snapshotTime >= compaction.deleteRetentionMs();
        } else {
            PartitionRange before = increment.before(progress.partition);
            if (next > before.end()) {
                checkTombstones(progress.partition, progress.position, before.time(), now);
            }
        }
        long target = stableEnd.getAsLong();
        if (target > progress.target) {
            pursuits.computeIfAbsent(progress.partition, number -> new Pursuit(progress.target))
                    .extend(progress, target);
        }
    }

    /** The cleaner does not look at a record that is within the lag, so none from that time on has replaced another. */
    private void checkPastState(PartitionProgress progress, long now) {
        Long to = selection.to();
        if (latestPerKey && to != null && to <= now - compaction.minLagMs()) {
            String gap = selection.place(progress.partition, progress.position) + ": the log has a gap here";
            String time = "the value that a key had at " + Instant.ofEpochMilli(to);
            throw new TopicException(
                    compaction.known()
                            ? gap + ", so compaction may have removed " + time + ". Leave out " + ExportOption.TO
                                    + ", or keep it within the topic's min.compaction.lag.ms ("
                                    + Sizes.count(compaction.minLagMs()) + ") of now."
                            : gap + ", where compaction may have removed " + time + "." + grantDescribeConfigs());
        }
    }

    /**
     * Deferred tombstones were in the log before the earlier export began, so their time may have run out at any moment
     * since. But they were counted. If fewer are found, only their timestamps tell how old they were.
     */
    void checkTakenUp(PartitionProgress progress) {
        PartitionRange before = increment == null ? null : increment.before(progress.partition);
        Deferred deferred = before == null ? null : before.deferred();
        if (before != null && deferred != null && progress.tombstonesTakenUp < deferred.tombstones()) {
            long written = Math.min(deferred.timestamp(), requireNonNullElse(before.time(), Long.MAX_VALUE));
            checkTombstones(progress.partition, deferred.offset(), written, System.currentTimeMillis());
        }
    }

    /** @param since no tombstone that the chain lacks is older. Null if the earlier manifest does not say. */
    private void checkTombstones(int partition, long offset, @Nullable Long since, long now) {
        if (since == null || (compaction.known() && now - since < compaction.deleteRetentionMs())) {
            return;
        }
        String gap = selection.place(partition, offset) + ": the log has a gap here or just after, which may be a"
                + " deletion that has expired";
        throw new TopicException(
                compaction.known()
                        ? gap + ". The chain is complete up to " + Instant.ofEpochMilli(since)
                                + ", and the topic's delete.retention.ms ("
                                + Sizes.count(compaction.deleteRetentionMs())
                                + ") has passed since. Raise that setting, or export more often."
                                + Increment.startNewChain()
                        : gap + "." + grantDescribeConfigs());
    }

    /**
     * A tombstone outlasts the values before it. So if all the records that were read are still there, the deletion of
     * none has expired.
     *
     * @param records how many the partition holds now at the offsets that were read
     */
    void checkRecount(PartitionProgress progress, long records) {
        if (records != progress.recordsSeen) {
            throw new TopicException(selection.place(progress.partition, progress.first) + ": reading began at "
                    + Instant.ofEpochMilli(snapshotTime) + " and has taken longer than delete.retention.ms ("
                    + Sizes.count(compaction.deleteRetentionMs()) + "), while the log was being compacted. A deletion"
                    + " may have expired unread. Raise that setting on the topic, and start again with no checkpoint.");
        }
        progress.needsRecount = false;
    }

    private static String grantDescribeConfigs() {
        return " The broker does not tell this user whether the topic is compacted. Grant it DescribeConfigs on the"
                + " topic, and try again.";
    }

    /** Watches a target that moves. A round lasts until the position reaches what was the target at its start. */
    private final class Pursuit {
        private long roundEnd;
        private long shortestRound = Long.MAX_VALUE;
        private int roundsWithoutGain;
        private Deadline patience = selection.address().deadline();

        Pursuit(long firstTarget) {
            roundEnd = firstTarget;
        }

        void extend(PartitionProgress progress, long target) {
            progress.target = target;
            if (progress.position < roundEnd) {
                return;
            }
            roundEnd = target;
            long round = target - progress.position;
            if (round < shortestRound) {
                shortestRound = round;
                roundsWithoutGain = 0;
                patience = selection.address().deadline();
            } else if (++roundsWithoutGain >= ROUNDS_WITHOUT_GAIN && patience.hasPassed()) {
                throw new ClientErrors(selection.address()).outrun(progress.partition, progress.position, round);
            }
        }
    }
}
