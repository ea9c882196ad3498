package io.github.ovcsort.internal.bytes;

import io.github.ovcsort.internal.accessor.Accessors;
import org.jspecify.annotations.Nullable;

/** An illegal argument whose message may name options. See {@link Wording}. */
public final class OptionException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    static {
        Accessors.register(OptionException.class, failure -> failure.marked);
    }

    private final String marked;

    public OptionException(String marked) {
        this(marked, null);
    }

    public OptionException(String marked, @Nullable Throwable cause) {
        super(Wording.inJava(marked), cause);
        this.marked = marked;
    }
}
