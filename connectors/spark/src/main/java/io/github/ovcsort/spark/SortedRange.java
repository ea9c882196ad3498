package io.github.ovcsort.spark;

import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.element.ElementFormat;
import io.github.ovcsort.internal.element.Reducer;
import io.github.ovcsort.internal.element.SortSpec;
import io.github.ovcsort.internal.records.Collapse;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.records.Rules;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * The task after the shuffle: it sorts one range. Among equal keys the places in the input decide, so the order in which
 * the blocks arrive leaves no trace.
 */
final class SortedRange<T> extends Lookahead<T> {
    private static final Collapse KEEP_LOWER_PLACE = (a, b) -> comparePlaces(a, b) < 0 ? a : b;
    private static final Collapse KEEP_HIGHER_PLACE = (a, b) -> comparePlaces(a, b) < 0 ? b : a;

    private final TaskResources resources;
    private final Iterator<T> elements;

    /** @param spec its limit is that of this range */
    SortedRange(SortSpec<T> spec, Iterator<byte[]> input) {
        SortConfig settings = spec.settings();
        ElementFormat<T> format = new ElementFormat<>(spec);
        SourceFormats<T> sources = new SourceFormats<>(format);
        Iterator<ShuffleBlock> blocks = sources.open(input);
        this.resources = new TaskResources(settings.memory());
        if (spec.reducer() == null) {
            Rules rules = Rules.of(byPlace(spec.distinct()), spec.limit());
            this.elements = sort(settings, resources, rules, sources, blocks, sources::decode);
        } else {
            this.elements = new Reduction<>(
                    sort(settings, resources, Rules.PLAIN, sources, blocks, Reduction.withKeys(sources::decode)),
                    new Reducer<>(spec.reducer(), format),
                    spec.limit());
        }
    }

    /** How many elements a range has, or at least the limit if it has more. The user's listeners hear nothing of it. */
    static <T> long sizeOf(SortSpec<T> spec, Iterator<byte[]> input) {
        SourceFormats<T> sources = new SourceFormats<>(new ElementFormat<>(spec));
        Iterator<ShuffleBlock> blocks = sources.open(input);
        if (!SortSupplier.collapses(spec)) {
            return TaskSort.streamOf(blocks).mapToLong(ShuffleBlock::count).sum();
        }
        SortConfig silent = spec.settings().withListeners(null, null);
        TaskResources resources = new TaskResources(silent.memory());
        try {
            Rules oneOfEachKey = Rules.of(Collapse.KEEP_FIRST, spec.limit());
            return TaskSort.streamOf(sort(silent, resources, oneOfEachKey, sources, blocks, (record, placeAt) -> true))
                    .count();
        } finally {
            resources.release();
        }
    }

    private static <E> Iterator<E> sort(
            SortConfig settings,
            TaskResources resources,
            Rules rules,
            SourceFormats<?> sources,
            Iterator<ShuffleBlock> blocks,
            BlockSort.RecordDecoder<E> decoder) {
        return new TaskSort<>(
                settings,
                resources,
                resources.memory(),
                granted -> BlockSort.stream(granted, rules, sources, blocks, decoder));
    }

    private static @Nullable Collapse byPlace(@Nullable Collapse distinct) {
        if (distinct == null) {
            return null;
        }
        return distinct == Collapse.KEEP_LAST ? KEEP_HIGHER_PLACE : KEEP_LOWER_PLACE;
    }

    private static int comparePlaces(RecordView a, RecordView b) {
        return Long.compareUnsigned(Bytes.getLong(a.bytes, a.keyEnd), Bytes.getLong(b.bytes, b.keyEnd));
    }

    @Override
    @Nullable
    T fetch() {
        if (elements.hasNext()) {
            return elements.next();
        }
        resources.release();
        return null;
    }
}
