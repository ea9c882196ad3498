package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.internal.bytes.Wording;

/** Takes the rows that one read or one job cannot use, up to a limit. It belongs to one thread at a time. */
public final class BadRows {
    /** Hears of a bad row. The reason has the marks of {@link Wording}. */
    public interface Listener {
        void accept(long line, String text, String reason);
    }

    private final Listener listener;
    private final long most;
    private long count;

    BadRows(Listener listener, long most) {
        this.listener = listener;
        this.most = most;
    }

    void add(long line, String text, FileException fault) {
        if (count++ == most) {
            throw new FileException(
                    Wording.of(fault) + " That is one more bad row than maxBadRows(" + most + ") allows.",
                    fault.getCause());
        }
        listener.accept(line, text, Wording.of(fault));
    }
}
