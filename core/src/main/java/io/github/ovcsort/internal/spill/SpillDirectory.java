package io.github.ovcsort.internal.spill;

import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.TemporaryDirectory;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One directory and the sort's file in it, which the first write creates. Puts I/O failures into words. */
final class SpillDirectory {
    private static final Pattern NO_SPACE = Pattern.compile("No space left|not enough space|quota exceeded");

    private final Storage storage;
    private final AtomicLong length = new AtomicLong();
    private volatile @Nullable Path path;
    private volatile @Nullable SpillFile file;
    private volatile @Nullable IOException refusal;

    /** Without a path it takes the temporary directory. Choosing that is I/O, and so waits for the first write. */
    SpillDirectory(@Nullable Path path, Storage storage) {
        this.path = path;
        this.storage = storage;
    }

    /** The length of the file, which never shrinks. */
    long length() {
        return length.get();
    }

    /** Why the directory last refused a write, or null if it never has. */
    @Nullable
    IOException refusal() {
        return refusal;
    }

    /**
     * Returns false if the directory refuses the bytes. Any failed write counts as a full disk, since Java tells the
     * causes apart only by a message in the system's language.
     */
    boolean write(long position, byte[] source, int from, int count) {
        try {
            open().write(position, source, from, count);
        } catch (IOException e) {
            failIfInterrupted(e);
            if (file == null && !NO_SPACE.matcher(reason(e)).find()) {
                throw unusable(e);
            }
            refusal = e;
            return false;
        }
        length.accumulateAndGet(position + count, Math::max);
        return true;
    }

    /** Opens a file that has so many bytes already. */
    void restore(long bytes) throws IOException {
        open();
        length.set(bytes);
    }

    private synchronized SpillFile open() throws IOException {
        SpillFile opened = file;
        if (opened == null) {
            Path chosen =
                    path != null ? path : TemporaryDirectory.onDisk(Path.of(System.getProperty("java.io.tmpdir")));
            path = chosen;
            opened = storage.create(chosen);
            file = opened;
        }
        return opened;
    }

    void read(long position, byte[] target, int from, int count) {
        int actual;
        try {
            actual = Objects.requireNonNull(file).read(position, target, from, count);
        } catch (IOException e) {
            failIfInterrupted(e);
            throw damage("Cannot read the spill file in " + this + ": " + reason(e), e);
        }
        if (actual != count) {
            throw damage(
                    "The spill file in " + this + " is cut short: expected " + Sizes.count(count)
                            + " bytes at position " + Sizes.count(position) + ", found " + Sizes.count(actual),
                    null);
        }
    }

    void close() {
        SpillFile closing = file;
        file = null;
        if (closing != null) {
            try {
                closing.close();
            } catch (IOException | RuntimeException ignored) {
                // Nothing in the file is needed any more, and the sort's own outcome must not be hidden.
            }
        }
    }

    /** The error for stored bytes that did not come back as they were written. */
    static SpillException damage(String what, @Nullable Throwable cause) {
        return new SpillException(
                what + ". Check the disk, or set " + Wording.option("spillTo")
                        + " to a directory on another, and sort again.",
                cause);
    }

    static String reason(IOException failure) {
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "it is not a directory";
        }
        if (failure instanceof NoSuchFileException) {
            return "it does not exist and cannot be created";
        }
        String reason = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
        return Texts.escape(reason == null ? failure.toString() : reason);
    }

    private SpillException unusable(IOException cause) {
        String reason = reason(cause);
        String remedy = reason.contains("Too many open files")
                ? "Raise the limit on open files (ulimit -n): a sort needs one for each directory in "
                        + Wording.option("spillTo") + "."
                : "Set " + Wording.option("spillTo") + " to a directory that this process can write to.";
        return new SpillException("Cannot create a spill file in " + this + ": " + reason + ". " + remedy, cause);
    }

    private void failIfInterrupted(IOException failure) {
        // Another task's interrupt closes the channel for all.
        if (failure instanceof ClosedChannelException || Thread.currentThread().isInterrupted()) {
            throw new SpillException(
                    "The thread was interrupted while it used the spill file in " + this + ", and the sort cannot go"
                            + " on. Sort again, and keep its threads running until it ends.",
                    failure);
        }
    }

    /** The whole path in quotes, safe to print. */
    @Override
    public String toString() {
        return '"' + Texts.escape(String.valueOf(path)) + '"';
    }
}
