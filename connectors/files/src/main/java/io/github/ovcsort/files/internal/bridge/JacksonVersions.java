package io.github.ovcsort.files.internal.bridge;

import io.github.ovcsort.error.SortException;

/** Loads without Jackson, so that it can say what is wrong with it. */
public final class JacksonVersions {
    private JacksonVersions() {}

    /** The error for Jackson's jars being of versions that do not work, as when Spring Boot has chosen them. */
    public static SortException mismatched(LinkageError cause) {
        return new SortException(
                "This needs Jackson 3.1 and jackson-annotations 2.21, or later ones (" + cause + "). Under Spring Boot"
                        + " 3, set the property jackson-bom.version to 2.21.8. Under Boot 4, set it to 3.1.8, and"
                        + " jackson-2-bom.version to 2.21.8.",
                cause);
    }
}
