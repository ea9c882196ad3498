package io.github.ovcsort.files.internal.io;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file that appears whole or not at all. Bytes go to a temporary file beside the target; {@link #publish} syncs and
 * renames it, and closing without publishing deletes it. A pipe or a device is written directly.
 */
public final class AtomicFile extends OutputStream {
    private static final int MOST_LINKS = 40;
    /** The JDK copies each write into a hidden direct buffer of the same size. */
    private static final int LARGEST_WRITE = 256 * 1024;

    private final FileChannel channel;
    private final Path target;
    private final WriteBehind writeBehind;
    private final boolean direct;
    private @Nullable Path temporary;

    private AtomicFile(FileChannel channel, Path target, @Nullable Path temporary) {
        this.channel = channel;
        this.target = target;
        this.writeBehind = new WriteBehind(channel);
        this.direct = temporary == null;
        this.temporary = temporary;
    }

    public static AtomicFile open(Path path) throws IOException {
        Path target = followLinks(path.toAbsolutePath());
        boolean exists = Files.exists(target);
        if (isDescriptor(target) || (exists && !Files.isRegularFile(target))) {
            return new AtomicFile(FileChannel.open(target, WRITE, APPEND), target, null);
        }
        if (exists && !Files.isWritable(target)) {
            throw new AccessDeniedException(target.toString());
        }
        Path temporary = target.resolveSibling(
                ".ovc-sort-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
        PosixFileAttributeView old = exists ? Files.getFileAttributeView(target, PosixFileAttributeView.class) : null;
        if (old == null) {
            return new AtomicFile(TemporaryFiles.create(temporary), target, temporary);
        }
        // Private from the start: the old file may be, and a descriptor opened now would outlast a chmod.
        var ownerOnly = PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"));
        AtomicFile file = new AtomicFile(TemporaryFiles.create(temporary, ownerOnly), target, temporary);
        try {
            inherit(old.readAttributes(), Files.getFileAttributeView(temporary, PosixFileAttributeView.class));
        } catch (IOException e) {
            file.close();
            throw e;
        }
        return file;
    }

    /** Unlike {@code toRealPath}, this also follows a link to a file that does not exist yet. */
    private static Path followLinks(Path path) throws IOException {
        for (int links = 0; Files.isSymbolicLink(path) && !isDescriptor(path); links++) {
            if (links == MOST_LINKS) {
                throw new IOException("too many levels of symbolic links");
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        return path;
    }

    /** Whether this stands for a file that is already open, as {@code /dev/stdout} does. */
    private static boolean isDescriptor(Path path) {
        return path.normalize().toString().matches("/(dev|proc/[^/]+(/task/\\d+)?)/fd/\\d+");
    }

    private static void inherit(PosixFileAttributes old, PosixFileAttributeView created) throws IOException {
        try {
            created.setGroup(old.group());
            created.setOwner(old.owner());
        } catch (IOException ignored) {
            // Only a privileged user may give a file away.
        }
        created.setPermissions(old.permissions());
    }

    /** Whether the target is a pipe, a device or a file that is already open, and so gets each byte as it comes. */
    public boolean isDirect() {
        return direct;
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
        for (int end = from + length; from < end; ) {
            from += channel.write(ByteBuffer.wrap(bytes, from, Math.min(end - from, LARGEST_WRITE)));
        }
        if (temporary != null) {
            writeBehind.wrote(length);
        }
    }

    /** Waits until the disk has what was written. This is the slow part of publishing, and can still be undone. */
    public void sync() throws IOException {
        if (temporary != null) {
            writeBehind.await();
            channel.force(true);
        }
    }

    /** Makes what was written the target's contents. */
    public void publish() throws IOException {
        sync();
        channel.close();
        if (temporary != null) {
            TemporaryFiles.rename(temporary, target);
            temporary = null;
            try (FileChannel directory = FileChannel.open(target.resolveSibling("."), READ)) {
                directory.force(true);
            } catch (IOException ignored) {
                // Not every system can sync a directory, and the file is in place.
            }
        }
    }

    /** Discards what was written, unless it has been published. */
    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException ignored) {
            // Nothing is kept of this file.
        }
        if (temporary != null) {
            TemporaryFiles.delete(temporary);
            temporary = null;
        }
    }
}
