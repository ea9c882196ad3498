package io.github.ovcsort.kafka.internal;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.Keep;
import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import java.util.Iterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the latest entry of each key, unless that is a tombstone, and every entry without a key.
 *
 * <p>Offsets decide within a partition and timestamps between partitions. The two can disagree, so this is no maximum
 * under one order and takes two steps: a sort keeps the last to arrive for each key and partition, and leaves a key's
 * candidates side by side for the second step to choose from.
 */
final class Latest extends Spliterators.AbstractSpliterator<Entry> {
    /** The offset keeps entries without a key apart. */
    private static final SortKey<Entry> KEY_AND_PARTITION = SortKey.asc(Entry::key, KeyType.bytes())
            .thenAsc(Entry::partition)
            .thenAsc(entry -> entry.hasKey() ? 0 : entry.offset());

    private final Iterator<Entry> candidates;
    private @Nullable Entry ahead;

    private Latest(Iterator<Entry> candidates) {
        super(Long.MAX_VALUE, ORDERED | NONNULL);
        this.candidates = candidates;
    }

    /** {@code entries} must be in offset order within each partition. The result is by key, partition and offset. */
    static Stream<Entry> of(Stream<Entry> entries, SortOptions options) {
        Stream<Entry> sorted = ExternalSort.by(KEY_AND_PARTITION, options)
                .codec(Entry.CODEC)
                .distinct(Keep.LAST)
                .sort(entries);
        return StreamSupport.stream(new Latest(sorted.iterator()), false).onClose(sorted::close);
    }

    @Override
    public boolean tryAdvance(Consumer<? super Entry> action) {
        for (Entry latest; (latest = ahead != null ? ahead : next()) != null; ) {
            for (ahead = next(); ahead != null && ahead.sharesKeyWith(latest); ahead = next()) {
                // Partitions ascend, so the higher one wins a tie.
                latest = ahead.timestamp() >= latest.timestamp() ? ahead : latest;
            }
            if (latest.hasValue() || !latest.hasKey()) {
                action.accept(latest);
                return true;
            }
        }
        return false;
    }

    private @Nullable Entry next() {
        return candidates.hasNext() ? candidates.next() : null;
    }
}
