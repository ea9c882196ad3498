package io.github.ovcsort.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.SortStats;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The three standard streams, and the progress bar that shares the last with messages. */
final class Console {
    /** The flags for the options that the engine's messages name. */
    static final Map<String, String> ENGINE_FLAGS = Map.of(
            "memory()", "--memory",
            "spillTo", "--spill-dir",
            "maxSpill", "--max-spill",
            "compressed()", "--compress",
            "encrypted()", "--encrypt",
            "resumeIn()", "--resume");

    private final InputStream input;
    private final OutputStream output;
    private final PrintStream errors;
    private final ProgressBar bar;

    Console(InputStream input, OutputStream output, PrintStream errors, boolean terminal) {
        this.input = input;
        this.output = output;
        this.errors = errors;
        this.bar = new ProgressBar(errors, terminal);
    }

    /** Output bypasses {@code System.out}, which would hide a full disk or a closed pipe. */
    static Console ofProcess() {
        return new Console(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                errorsGoToTerminal());
    }

    /** Java cannot ask this about standard error. The launcher can, and on Linux so can {@code /proc}. */
    private static boolean errorsGoToTerminal() {
        String told = System.getProperty("ovcsort.terminal");
        if (told != null) {
            return told.equals("true");
        }
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException | UnsupportedOperationException e) {
            return false;
        }
    }

    InputStream input() {
        return input;
    }

    /** Standard output. Unless it goes to a file, it may reach the terminal, so its first byte ends the bar. */
    OutputStream output() {
        if (!showsProgress() || new File("/dev/stdout").isFile()) {
            return output;
        }
        return new FilterOutputStream(output) {
            @Override
            public void write(byte[] bytes, int from, int length) throws IOException {
                hideProgress();
                out.write(bytes, from, length);
            }
        };
    }

    void print(String text) {
        hideProgress();
        try {
            output.write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new FileException("Cannot write the output: " + e.getMessage() + ".", e);
        }
    }

    Wording.Speller notices() {
        return this::say;
    }

    /** Writes a message to standard error. Nothing in it can steer the terminal. */
    void say(String message) {
        StringBuilder text = new StringBuilder("ovc-sort: ");
        Wording.respell(message, ENGINE_FLAGS)
                .lines()
                .forEach(line -> text.append(Texts.escape(line)).append('\n'));
        synchronized (bar) {
            bar.clear();
            errors.print(text);
        }
    }

    boolean showsProgress() {
        return bar.isEnabled();
    }

    /** {@code total} is negative if it is unknown. */
    void showBytes(String activity, long done, long total) {
        // A trickle of unknown size may be someone typing.
        if (total >= 0 || done >= Sizes.MIB) {
            bar.show(activity, done, total, Sizes::format);
        }
    }

    /** {@code total} is negative if it is unknown. */
    void showRows(String activity, long done, long total) {
        bar.show(activity, done, total, Sizes::count);
    }

    void showWriting(SortStats sort) {
        if (sort.recordsOut() > 0) {
            showRows("Writing", sort.recordsOut(), sort.recordsIn());
        }
    }

    /** Removes the bar for good. */
    void hideProgress() {
        bar.close();
    }
}
