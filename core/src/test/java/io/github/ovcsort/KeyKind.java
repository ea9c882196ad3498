package io.github.ovcsort;

import java.util.Comparator;

/** The same order of items, as all bytes, as no bytes, and as bytes that a comparator goes on from. */
enum KeyKind {
    BYTES(SortKey.asc(Item::key)),
    COMPARATOR(SortKey.comparing(Comparator.comparing(Item::key))),
    MIXED(SortKey.<Item>asc(
                    item -> item.key().substring(0, Math.min(1, item.key().length())))
            .thenAsc(Item::key, KeyType.comparing(Comparator.<String>naturalOrder())));

    @SuppressWarnings("ImmutableEnumChecker")
    final SortKey<Item> key;

    KeyKind(SortKey<Item> key) {
        this.key = key;
    }
}
