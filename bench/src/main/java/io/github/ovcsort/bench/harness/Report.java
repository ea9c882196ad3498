package io.github.ovcsort.bench.harness;

import static java.util.Locale.ROOT;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Turns timings into Markdown: a table for each shape and size, fastest first. */
public final class Report {
    private static final List<String> COLUMNS =
            List.of("Contender", "Rounds", "Median", "Fastest to slowest", "Process CPU", "Peak memory");

    private Report() {}

    public static String markdown(List<Timing> timings) {
        return grouped(timings, Report::title).entrySet().stream()
                .map(race -> "\n### " + race.getKey() + "\n\n" + table(race.getValue()))
                .collect(joining());
    }

    static String brief(Timing timing) {
        Usage usage = timing.usage();
        return timing.failed()
                ? "failed: " + timing.failure()
                : String.format(
                        ROOT,
                        "%9s  %8s  CPU %s",
                        time(usage.seconds()),
                        memory(usage.peakKiB()),
                        time(usage.cpuSeconds()));
    }

    private static String title(Timing timing) {
        return String.format(ROOT, "%s: %s, %,d records", timing.suite(), timing.shape(), timing.records());
    }

    private static String table(List<Timing> race) {
        List<Standing> standings = grouped(race, Timing::contender).entrySet().stream()
                .map(entry -> new Standing(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparing((Standing each) -> each.failure().isPresent())
                        .thenComparingDouble(Standing::seconds))
                .toList();
        List<Standing> ours = standings.stream()
                .filter(each -> each.name().startsWith("ovc") && each.failure().isEmpty())
                .toList();

        List<String> header = new ArrayList<>(COLUMNS);
        ours.forEach(each -> header.add("Time / " + each.name()));
        StringBuilder table = new StringBuilder(row(header));
        table.append("|---|").append("---:|".repeat(header.size() - 1)).append('\n');
        for (Standing standing : standings) {
            List<String> cells = standing.cells(ours);
            cells.addAll(Collections.nCopies(header.size() - cells.size(), ""));
            table.append(row(cells));
        }
        return table.toString();
    }

    /** All the timings of one contender in one race. A single failure voids the rest. */
    private record Standing(String name, List<Timing> timings) {
        Optional<String> failure() {
            return timings.stream().filter(Timing::failed).map(Timing::failure).findFirst();
        }

        double seconds() {
            return median(sorted(Usage::seconds));
        }

        List<String> cells(List<Standing> ours) {
            List<String> cells = new ArrayList<>(List.of(name, Integer.toString(timings.size())));
            if (failure().isPresent()) {
                cells.add("failed: " + failure().get().replaceAll("[\\\\|<*_`\\[]", "\\\\$0"));
                return cells;
            }
            double[] seconds = sorted(Usage::seconds);
            double[] peaks = sorted(usage -> (double) usage.peakKiB());
            cells.add(time(seconds()));
            cells.add(time(seconds[0]) + " to " + time(seconds[seconds.length - 1]));
            cells.add(time(median(sorted(Usage::cpuSeconds))));
            cells.add(memory((long) peaks[peaks.length - 1]));
            ours.forEach(each -> cells.add(String.format(ROOT, "%.2f", seconds() / each.seconds())));
            return cells;
        }

        private double[] sorted(ToDoubleFunction<Usage> figure) {
            return timings.stream()
                    .map(Timing::usage)
                    .mapToDouble(figure)
                    .sorted()
                    .toArray();
        }
    }

    private static double median(double[] sorted) {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    private static Map<String, List<Timing>> grouped(List<Timing> timings, Function<Timing, String> name) {
        return timings.stream().collect(groupingBy(name, LinkedHashMap::new, toList()));
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }

    private static String time(double seconds) {
        if (seconds >= 1) {
            return String.format(ROOT, "%.2f s", seconds);
        }
        return seconds >= 1e-3
                ? String.format(ROOT, "%.1f ms", seconds * 1e3)
                : String.format(ROOT, "%.1f us", seconds * 1e6);
    }

    private static String memory(long kib) {
        return String.format(ROOT, "%d MiB", Math.round(kib / 1024.0));
    }
}
