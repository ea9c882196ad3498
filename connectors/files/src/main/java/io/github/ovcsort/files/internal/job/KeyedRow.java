package io.github.ovcsort.files.internal.job;

import io.github.ovcsort.Codec;
import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;

/**
 * A row and its key. The row's bytes are followed by one more, which says whether a column of the key is null. A row
 * that has been through the sort has no key any more.
 */
final class KeyedRow {
    private static final byte[] NO_KEY = {};

    final byte[] key;
    final byte[] bytes;

    KeyedRow(byte[] key, byte[] bytes) {
        this.key = key;
        this.bytes = bytes;
    }

    static SortKey<KeyedRow> order() {
        return SortKey.asc(row -> row.key, KeyType.bytes());
    }

    static Codec<KeyedRow> codec() {
        return Codec.of(row -> row.bytes, bytes -> new KeyedRow(NO_KEY, bytes));
    }

    int length() {
        return bytes.length - 1;
    }

    boolean hasNullKey() {
        return bytes[length()] != 0;
    }
}
