package io.github.ovcsort.kafka.internal.publish;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Lets one export at a time publish in a directory. The system drops the lock however its process ends, and its file is
 * deleted after use.
 */
final class DirectoryLock implements AutoCloseable {
    private static final String NAME = ".ovc-sort.lock";
    private static final long RETRY_MILLIS = 20;

    /** A process must not open a lock file that it holds: closing any descriptor of a file drops its lock. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private DirectoryLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Waits for the lock of the directory that an export to this path goes to. */
    static DirectoryLock beside(Path export, Runnable checkCancelled) {
        try {
            Path file = export.toAbsolutePath().resolveSibling(".").toRealPath().resolve(NAME);
            while (true) {
                DirectoryLock lock = HELD.add(file) ? tryLock(file) : null;
                if (lock != null) {
                    return lock;
                }
                checkCancelled.run();
                Thread.sleep(RETRY_MILLIS);
            }
        } catch (IOException e) {
            throw IoErrors.writing(Texts.escape(export.resolveSibling(NAME).toString()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new FileException("The thread was interrupted while another export was being published.", e);
        }
    }

    private static @Nullable DirectoryLock tryLock(Path file) throws IOException {
        FileChannel channel = null;
        DirectoryLock lock = null;
        try {
            channel = FileChannel.open(file, CREATE, WRITE, NOFOLLOW_LINKS);
            // A file that is not empty was deleted by its holder after it had been opened here.
            lock = isLocked(channel) && channel.size() == 0 ? new DirectoryLock(file, channel) : null;
            return lock;
        } finally {
            if (lock == null) {
                release(file, channel);
            }
        }
    }

    private static boolean isLocked(FileChannel channel) throws ClosedChannelException {
        try {
            return channel.tryLock() != null;
        } catch (ClosedChannelException interrupted) {
            throw interrupted;
        } catch (IOException | UnsupportedOperationException noLocks) {
            // Some network file systems have none. Exports of one process still take turns there.
            return true;
        }
    }

    private static void release(Path file, @Nullable FileChannel channel) {
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException ignored) {
            // Nothing in it counts.
        } finally {
            HELD.remove(file);
        }
    }

    @Override
    public void close() {
        try {
            Files.delete(file);
            channel.write(ByteBuffer.allocate(1));
        } catch (IOException ignored) {
            // A file that stays is locked by the next export as it is.
        } finally {
            release(file, channel);
        }
    }
}
