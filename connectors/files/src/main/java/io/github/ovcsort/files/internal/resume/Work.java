package io.github.ovcsort.files.internal.resume;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.internal.io.Digest;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells one piece of work from another, so that a checkpoint is taken up only by the call that made it. Each part has a
 * name, by which a message says what differs. Values are kept as digests, so none can leak a secret.
 */
public final class Work {
    /** A record of options that adds each under its own name. */
    public interface Spec {
        void addTo(Work work);
    }

    private final Map<String, String> digests = new LinkedHashMap<>();

    /**
     * Adds a part.
     *
     * @param name an option, or words for the part
     * @param specs records, enums, numbers, text or lists of those: whatever prints the same in every process
     */
    public Work add(Object name, @Nullable Object... specs) {
        StringBuilder text = new StringBuilder(digests.getOrDefault(name.toString(), ""));
        describe(Arrays.asList(specs), text);
        byte[] bytes = text.toString().getBytes(UTF_8);
        Digest digest = new Digest();
        digest.write(bytes, 0, bytes.length);
        digests.put(name.toString(), digest.sha256());
        return this;
    }

    public Work add(Spec spec) {
        spec.addTo(this);
        return this;
    }

    /** Lengths go in front, so that {@code ["a, b"]} is not {@code ["a", "b"]}. */
    private static void describe(@Nullable Object spec, StringBuilder text) {
        if (spec instanceof List<?> list) {
            text.append(list.size()).append('[');
            list.forEach(element -> describe(element, text));
        } else {
            text.append(spec == null ? "-" : spec.toString().length() + ":" + spec);
        }
    }

    Map<String, String> digests() {
        return digests;
    }
}
