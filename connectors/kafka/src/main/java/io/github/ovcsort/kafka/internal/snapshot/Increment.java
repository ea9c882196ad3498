package io.github.ovcsort.kafka.internal.snapshot;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.manifest.PartitionRange;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Where a snapshot starts that goes on from an earlier export, with neither a gap nor an overlap. */
final class Increment {

    private final Selection selection;
    private final Manifest earlier;
    private final Map<Integer, Long> ends = new HashMap<>();

    Increment(Selection selection, Manifest earlier) {
        this.selection = selection;
        this.earlier = earlier;
        earlier.partitions().forEach(range -> ends.put(range.partition(), range.end()));
    }

    /** Offsets mean nothing in another topic, even one of the same name. */
    void checkTopic(String topicId) {
        if (!earlier.topic().equals(selection.topic())) {
            throw new TopicException(
                    "The manifest of " + ExportOption.AFTER + " is of topic " + Texts.quote(earlier.topic())
                            + ", and not " + Texts.quote(selection.topic()) + ". Name the last export of this topic.");
        }
        if (!earlier.topicId().equals(topicId)) {
            throw new TopicException("Topic " + Texts.quote(selection.topic()) + " has the id " + topicId
                    + ", and the manifest of " + ExportOption.AFTER + " has " + Texts.quote(earlier.topicId())
                    + ": it has been created anew, or this is another cluster." + startAfresh());
        }
    }

    /** The first offset to read in a partition that now holds those from {@code first} up to {@code end}. */
    long startOf(int partition, long first, long end) {
        long start = ends.getOrDefault(partition, 0L);
        if (first > start) {
            throw new TopicException(selection.place(partition, start) + ": the records from here to offset "
                    + (first - 1) + " were deleted, by retention or by request, and the export of " + ExportOption.AFTER
                    + " "
                    + (ends.containsKey(partition) ? "ends before them." : "does not have this partition.")
                    + startAfresh());
        }
        if (end < start) {
            throw new TopicException(selection.place(partition, start) + ": the export of " + ExportOption.AFTER
                    + " ends here, but the" + " partition now ends at offset " + end + ", so its log has been cut back."
                    + startAfresh());
        }
        return start;
    }

    /** Adds an empty range for each partition that was not chosen this time, or the next increment would repeat it. */
    List<PartitionRange> carryOver(List<PartitionRange> read) {
        Map<Integer, PartitionRange> all = new TreeMap<>();
        ends.forEach((partition, end) -> all.put(partition, new PartitionRange(partition, end, end)));
        read.forEach(range -> all.put(range.partition(), range));
        return List.copyOf(all.values());
    }

    private static String startAfresh() {
        return " Start a new chain with a full export, without " + ExportOption.AFTER + ".";
    }
}
