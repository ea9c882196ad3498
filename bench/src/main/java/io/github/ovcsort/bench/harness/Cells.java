package io.github.ovcsort.bench.harness;

import static java.util.Locale.ROOT;

import java.util.List;

/** How the reports write their figures and tables. */
final class Cells {
    private Cells() {}

    static String header(List<String> names) {
        return row(names) + "|---|" + "---:|".repeat(names.size() - 1) + "\n";
    }

    static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    static String time(double seconds) {
        if (seconds >= 1) {
            return String.format(ROOT, "%.2f s", seconds);
        }
        return seconds >= 1e-3
                ? String.format(ROOT, "%.1f ms", seconds * 1e3)
                : String.format(ROOT, "%.1f us", seconds * 1e6);
    }

    /** A time with one digit fewer. */
    static String roughTime(double seconds) {
        if (seconds >= 0.9995) {
            return String.format(ROOT, "%.1f s", seconds);
        }
        return seconds >= 0.9995e-3
                ? String.format(ROOT, "%.0f ms", seconds * 1e3)
                : String.format(ROOT, "%.0f µs", seconds * 1e6);
    }

    static String memory(long kib) {
        return String.format(ROOT, "%,d MiB", Math.round(kib / 1024.0));
    }

    static String ratio(double ratio) {
        return String.format(ROOT, "%.2f", ratio);
    }

    /** Empty for NaN. */
    static String count(double count) {
        return Double.isNaN(count) ? "" : String.format(ROOT, "%,.1f", count).replaceFirst("\\.0$", "");
    }
}
