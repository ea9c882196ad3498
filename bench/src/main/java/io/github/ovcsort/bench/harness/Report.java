package io.github.ovcsort.bench.harness;

import static io.github.ovcsort.bench.harness.Cells.memory;
import static io.github.ovcsort.bench.harness.Cells.time;
import static java.util.Locale.ROOT;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Turns timings into Markdown: a table for each shape and size, fastest first. */
public final class Report {
    private static final List<String> COLUMNS =
            List.of("Contender", "Rounds", "Median", "Fastest to slowest", "Process CPU", "Peak memory");

    private Report() {}

    public static String markdown(List<Timing> timings) {
        return Standing.grouped(timings, Timing::race).stream()
                .map(race -> "\n### " + race.get(0).race() + "\n\n" + table(race))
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

    private static String table(List<Timing> race) {
        List<Standing> standings = Standing.of(race).stream()
                .sorted(Comparator.comparing(Standing::failed).thenComparingDouble(Standing::seconds))
                .toList();
        List<Standing> ours = standings.stream()
                .filter(each -> each.name().startsWith("ovc") && !each.failed())
                .toList();
        List<String> counts = Standing.countNames(race);

        List<String> header = new ArrayList<>(COLUMNS);
        ours.forEach(each -> header.add("Time / " + each.name()));
        header.addAll(counts);
        StringBuilder table = new StringBuilder(Cells.header(header));
        for (Standing standing : standings) {
            List<String> cells = cells(standing, ours, counts);
            cells.addAll(Collections.nCopies(header.size() - cells.size(), ""));
            table.append(Cells.row(cells));
        }
        return table.toString();
    }

    private static List<String> cells(Standing standing, List<Standing> ours, List<String> counts) {
        List<String> cells = new ArrayList<>(
                List.of(standing.name(), Integer.toString(standing.timings().size())));
        if (standing.failed()) {
            cells.add("failed: " + standing.failure().orElseThrow().replaceAll("[\\\\|<*_`\\[]", "\\\\$0"));
            return cells;
        }
        cells.add(time(standing.seconds()));
        cells.add(time(standing.fastest()) + " to " + time(standing.slowest()));
        cells.add(time(standing.cpuSeconds()));
        cells.add(memory(standing.peakKiB()));
        ours.forEach(each -> cells.add(Cells.ratio(standing.seconds() / each.seconds())));
        counts.forEach(name -> cells.add(Cells.count(standing.count(name))));
        return cells;
    }
}
