package io.github.ovcsort.files.internal.io;

import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.locks.Lock;
import java.util.function.Consumer;

/**
 * Gives a new file the access that the one it replaces had, or leaves it to its owner where that cannot be done.
 *
 * @param cp the path of the program that copies an ACL
 */
record Permissions(String cp) {
    static final Permissions SYSTEM = new Permissions("/bin/cp");

    /** {@code created} is still its owner's alone. */
    void copy(Path old, Path created, Consumer<String> notices) throws IOException {
        PosixFileAttributes before = Files.readAttributes(old, PosixFileAttributes.class);
        PosixFileAttributeView view = Files.getFileAttributeView(created, PosixFileAttributeView.class);
        try {
            view.setGroup(before.group());
            view.setOwner(before.owner());
        } catch (IOException ignored) {
            // Only a privileged user may give a file away, or to a group that is not the user's own.
        }
        String mode = PosixFilePermissions.toString(before.permissions());
        boolean sameGroup = view.readAttributes().group().equals(before.group());
        boolean exact = mode.endsWith("------") || (sameGroup && copyAcl(old, created));
        // An entry of the ACL may deny someone what the mode grants, and Java cannot see whether there is one.
        String given = exact ? mode : mode.substring(0, 3) + "------";
        view.setPermissions(PosixFilePermissions.fromString(given));
        if (!given.equals(mode)) {
            String cause = sameGroup
                    ? "its ACL, if it has one, could not be copied with GNU's " + cp
                    : "its group could not be kept";
            notices.accept(Texts.escape(old.toString()) + " will have the mode " + given + " in place of " + mode
                    + ", as " + cause + ". If others need the file, set its " + (sameGroup ? "" : "group and ")
                    + "mode again.");
        }
    }

    /**
     * On Linux the group's bits of a file with an ACL are the most that any entry grants, and not what the group has.
     * Java can neither see nor set such an ACL. GNU cp can, and it also drops one that the directory has handed down.
     */
    private boolean copyAcl(Path old, Path created) throws InterruptedIOException {
        if (!"Linux".equals(System.getProperty("os.name"))
                || !old.getFileSystem().equals(FileSystems.getDefault())) {
            return true;
        }
        // The exit waits for cp, which would create the file again if that had just been deleted.
        Lock delay = ExitCleanup.delay();
        delay.lock();
        try {
            Process copy = new ProcessBuilder(
                            cp, "--attributes-only", "--preserve=mode", "--", old.toString(), created.toString())
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
            return copy.waitFor() == 0;
        } catch (IOException noSuchProgram) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the thread was interrupted");
        } finally {
            delay.unlock();
        }
    }
}
