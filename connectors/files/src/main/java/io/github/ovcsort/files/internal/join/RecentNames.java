package io.github.ovcsort.files.internal.join;

import io.github.ovcsort.files.internal.scan.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The name that each place in a JSON object had last. Most rows repeat them all, and so need no look-up. */
final class RecentNames {
    private final List<byte[]> names = new ArrayList<>();

    /** Notes a name, and returns whether its place had another. The places of a row are given in turn, from 0. */
    boolean isNew(int place, Span name) {
        if (place == names.size()) {
            names.add(new byte[0]);
        }
        byte[] recent = names.get(place);
        if (Arrays.equals(recent, 0, recent.length, name.bytes, name.from, name.to)) {
            return false;
        }
        names.set(place, name.toArray());
        return true;
    }
}
