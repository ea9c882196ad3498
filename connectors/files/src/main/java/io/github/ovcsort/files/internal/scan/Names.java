package io.github.ovcsort.files.internal.scan;

import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.Collection;
import java.util.stream.Collectors;

/** The names of columns, as a message lists them. */
public final class Names {
    private static final int MOST_LISTED = 40;

    private Names() {}

    public static String list(Collection<String> names) {
        String listed = names.stream().limit(MOST_LISTED).map(Texts::quote).collect(Collectors.joining(", "));
        return names.size() > MOST_LISTED
                ? listed + " and " + Sizes.count(names.size() - MOST_LISTED) + " more"
                : listed;
    }
}
