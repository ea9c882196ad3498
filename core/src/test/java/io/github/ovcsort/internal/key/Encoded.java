package io.github.ovcsort.internal.key;

import static org.assertj.core.api.Assertions.fail;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.facade.Facades;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Elements encoded in arrival order by one encoder, and compared as the engine does: bytes first, then tails. */
final class Encoded<T> {
    private static final int MARGIN = 3;

    final KeyEncoder<T> encoder;
    private final SortKey<T> key;
    private final List<T> elements;
    private final List<byte[]> keys = new ArrayList<>();
    private final List<Boolean> rebuilds = new ArrayList<>();

    Encoded(SortKey<T> key, List<T> elements) {
        this.key = key;
        this.elements = elements;
        this.encoder = Facades.unwrap(key).newEncoder();
        ByteSink sink = new ByteSink();
        for (T element : elements) {
            sink.setSize(keys.size() % 11); // A dirty buffer, at every alignment.
            int start = sink.size();
            rebuilds.add(encoder.encode(element, sink));
            keys.add(Arrays.copyOfRange(sink.array(), start, sink.size()));
        }
    }

    byte[] key(int index) {
        return keys.get(index);
    }

    boolean rebuilds(int index) {
        return rebuilds.get(index);
    }

    /** Decodes a key that lies among bytes of the value {@code filler}. */
    T decode(int index, int filler) {
        byte[] bytes = key(index);
        byte[] page = new byte[MARGIN + bytes.length + Bytes.SLACK];
        Arrays.fill(page, (byte) filler);
        System.arraycopy(bytes, 0, page, MARGIN, bytes.length);
        return encoder.decode(page, MARGIN, MARGIN + bytes.length);
    }

    int compare(int a, int b) {
        int order = Arrays.compareUnsigned(key(a), key(b));
        if (order != 0 || !encoder.hasTail()) {
            return order;
        }
        return encoder.compareTails(encoder.tailOf(elements.get(a)), encoder.tailOf(elements.get(b)));
    }

    List<T> sorted() {
        return IntStream.range(0, keys.size())
                .boxed()
                .sorted(this::compare)
                .map(elements::get)
                .toList();
    }

    /** Checks every pair: the bytes and the key's comparator agree with {@code expected}, and no key is a prefix. */
    void assertOrderedAs(Comparator<? super T> expected) {
        Comparator<T> comparator = key.comparator();
        for (int a = 0; a < keys.size(); a++) {
            for (int b = 0; b < keys.size(); b++) {
                int sign = Integer.signum(expected.compare(elements.get(a), elements.get(b)));
                check(Integer.signum(compare(a, b)) == sign, "bytes are out of order", a, b);
                check(
                        Integer.signum(comparator.compare(elements.get(a), elements.get(b))) == sign,
                        "comparator disagrees",
                        a,
                        b);
                check(Arrays.mismatch(key(a), key(b)) != key(a).length, "first key is a prefix", a, b);
            }
        }
    }

    private void check(boolean holds, String fault, int a, int b) {
        if (!holds) {
            fail(
                    "With %s, the %s: %s",
                    key, fault, Arrays.deepToString(new Object[] {elements.get(a), key(a), elements.get(b), key(b)}));
        }
    }
}
