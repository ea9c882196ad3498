package io.github.ovcsort.spark;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.Keep;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;

/** The kinds of sort, at the smallest budget. */
enum Variant {
    PLAIN,
    DESCENDING,
    DISTINCT_FIRST,
    DISTINCT_LAST,
    REDUCE,
    LIMIT,
    DISTINCT_AND_LIMIT,
    REDUCE_AND_LIMIT;

    static final SortOptions SMALL = SortOptions.defaults().memory("256KiB");

    ExternalSort<Event> sort() {
        ExternalSort<Event> plain = ExternalSort.by(Event::key, SMALL);
        return switch (this) {
            case PLAIN -> plain;
            case DESCENDING -> ExternalSort.by(SortKey.desc(Event::key), SMALL);
            case DISTINCT_FIRST -> plain.distinct();
            case DISTINCT_LAST -> plain.distinct(Keep.LAST);
            case REDUCE -> plain.reduce(Event::span);
            case LIMIT -> plain.limit(12_345);
            case DISTINCT_AND_LIMIT -> plain.distinct(Keep.LAST).limit(617);
            case REDUCE_AND_LIMIT -> plain.reduce(Event::span).limit(617);
        };
    }
}
