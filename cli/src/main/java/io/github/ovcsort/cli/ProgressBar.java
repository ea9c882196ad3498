package io.github.ovcsort.cli;

import java.io.PrintStream;
import java.util.function.LongFunction;

/** One line that is redrawn in place. Work that is over in a moment never shows it. */
final class ProgressBar {
    private static final long FIRST_DELAY_NANOS = 400_000_000;
    private static final long INTERVAL_NANOS = 100_000_000;
    private static final int WIDTH = 24;

    private final PrintStream terminal;
    private boolean enabled;
    private boolean clearsOnExit;
    private long nextDraw = System.nanoTime() + FIRST_DELAY_NANOS;
    private int drawn;

    ProgressBar(PrintStream terminal, boolean enabled) {
        this.terminal = terminal;
        this.enabled = enabled;
    }

    synchronized boolean isEnabled() {
        return enabled;
    }

    synchronized void show(String activity, long done, long total, LongFunction<String> unit) {
        long now = System.nanoTime();
        if (!enabled || now - nextDraw < 0) {
            return;
        }
        nextDraw = now + INTERVAL_NANOS;
        clearOnExit();
        String line = render(activity, done, total, unit);
        terminal.print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())));
        drawn = Math.max(drawn, line.length());
    }

    static String render(String activity, long done, long total, LongFunction<String> unit) {
        if (total <= 0) {
            return activity + " " + unit.apply(done);
        }
        double part = Math.min(1, (double) done / total);
        int filled = (int) (part * WIDTH);
        return activity + " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + (int) (part * 100) + "% of "
                + unit.apply(total);
    }

    /** Ctrl-C must not leave the prompt behind half a bar. */
    private void clearOnExit() {
        if (!clearsOnExit) {
            clearsOnExit = true;
            try {
                Runtime.getRuntime().addShutdownHook(new Thread(this::close));
            } catch (IllegalStateException stopping) {
                enabled = false;
            }
        }
    }

    synchronized void clear() {
        if (drawn > 0) {
            terminal.print("\r" + " ".repeat(drawn + "^C".length()) + "\r");
            drawn = 0;
        }
    }

    synchronized void close() {
        clear();
        enabled = false;
    }
}
