package io.github.ovcsort.kafka.internal.snapshot;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.Compaction;
import io.github.ovcsort.kafka.internal.manifest.Coverage;
import io.github.ovcsort.kafka.internal.manifest.Deferred;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where a snapshot starts that goes on from an earlier export, with neither a gap nor an overlap. */
public final class Increment {
    private final Selection selection;
    private final Coverage earlier;
    private final int version;

    private Increment(Selection selection, Manifest earlier) {
        this.selection = selection;
        this.earlier = earlier.coverage();
        this.version = earlier.version();
    }

    /** Null unless the selection goes on from an earlier export. */
    public static @Nullable Increment of(Selection selection) {
        Manifest earlier = selection.after();
        return earlier == null ? null : new Increment(selection, earlier);
    }

    /** Offsets mean nothing in another topic, even one of the same name. */
    void checkTopic(String topicId) {
        if (!earlier.topic().equals(selection.topic())) {
            throw new TopicException("The manifest of " + ExportOption.AFTER + " is of topic "
                    + Texts.quote(earlier.topic()) + ", and not " + Texts.quote(selection.topic())
                    + ". Name the last export of this topic.");
        }
        if (!earlier.topicId().equals(topicId)) {
            throw new TopicException("Topic " + Texts.quote(selection.topic()) + " has the id " + topicId
                    + ", and the manifest of " + ExportOption.AFTER + " has " + Texts.quote(earlier.topicId())
                    + ": it has been created anew, or this is another cluster." + startNewChain());
        }
    }

    /** What the earlier export has of a partition. Of one that it lacks, it has the offsets before 0. */
    PartitionRange before(int partition) {
        PartitionRange range = earlier.rangeOf(partition);
        if (range == null) {
            return new PartitionRange(partition, 0, 0, null, earlier.snapshotTime(), null, null);
        }
        Long to = earlier.to();
        if (version < 3 && to != null && range.start() < range.end()) {
            // Those versions do not say where the first record was that they left out.
            Deferred anywhere = new Deferred(range.start(), to, 0);
            return new PartitionRange(partition, range.start(), range.end(), null, null, null, anywhere);
        }
        return range;
    }

    /** Fails unless a partition that now holds the offsets from {@code first} up to {@code end} has all that is due. */
    void checkOffsets(int partition, long first, long end) {
        PartitionRange before = before(partition);
        Deferred deferred = before.deferred();
        long start = deferred == null ? before.end() : deferred.offset();
        if (first > start) {
            String lacks = deferred != null
                    ? "left records from here on to this one, by " + ExportOption.TO + "."
                    : earlier.rangeOf(partition) != null ? "ends before them." : "does not have this partition.";
            throw new TopicException(selection.place(partition, start) + ": the records from here to offset "
                    + (first - 1) + " were deleted, by retention or by request, and the export of " + ExportOption.AFTER
                    + " " + lacks + startNewChain());
        }
        if (end < before.end()) {
            throw cutBack(partition);
        }
        if (deferred != null && selection.isTooLate(deferred.timestamp() - 1)) {
            Instant earlierTo = Instant.ofEpochMilli(deferred.timestamp());
            throw new TopicException("The export of " + ExportOption.AFTER + " has the records up to " + earlierTo
                    + ", so the next cannot end earlier. Set " + ExportOption.TO + " to that time or a later one.");
        }
    }

    TopicException cutBack(int partition) {
        return new TopicException(selection.place(partition, before(partition).end()) + ": the export of "
                + ExportOption.AFTER + " ends here, but the log has since been cut back to an earlier offset, as by an"
                + " unclean leader election. The chain may hold records that the topic has lost, and would miss those"
                + " that took their offsets." + startNewChain());
    }

    TopicException tooEarly(int partition, long offset, long timestamp) {
        return new TopicException(selection.place(partition, offset) + ": its timestamp, "
                + Instant.ofEpochMilli(timestamp) + ", is before " + ExportOption.FROM
                + ", so it would be in no export of the chain. Leave out " + ExportOption.FROM + ", since "
                + ExportOption.AFTER + " already gives the start.");
    }

    /** Whether the chain has this record already. Such a record is read again only if it lies among deferred ones. */
    public boolean hasExported(int partition, long offset, long timestamp) {
        PartitionRange before = before(partition);
        Deferred deferred = before.deferred();
        return offset < before.end() && (deferred == null || timestamp < deferred.timestamp());
    }

    /** Null unless the topic was known to be compacted at the earlier export. */
    @Nullable
    Long deleteRetentionMs() {
        return earlier.deleteRetentionMs();
    }

    /** Says which checks the earlier manifest lacks the facts for. */
    void remarkOnUnchecked(Compaction compaction, Consumer<String> notices) {
        if (version < 3) {
            notices.accept("The manifest of " + ExportOption.AFTER + " is of version " + version
                    + ", which has no leader epochs and no time. So it could not be checked whether the log has been"
                    + " cut back and refilled since"
                    + (compaction.enabled() ? ", or whether a deletion has expired" : "")
                    + ". This export's manifest has both, for the next increment.");
        }
    }

    /** Adds an empty range for each partition that was not chosen this time, or the next increment would repeat it. */
    List<PartitionRange> carryOver(List<PartitionRange> read) {
        Map<Integer, PartitionRange> all = new TreeMap<>();
        earlier.partitions()
                .forEach(range ->
                        all.put(range.partition(), before(range.partition()).carriedOver()));
        read.forEach(range -> all.put(range.partition(), range));
        return List.copyOf(all.values());
    }

    static String startNewChain() {
        return " Start a new chain in another directory, with a full export without " + ExportOption.AFTER + ".";
    }
}
