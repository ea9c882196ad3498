package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Chart;
import io.github.ovcsort.bench.harness.CompactReport;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Report;
import io.github.ovcsort.bench.harness.Timing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how timings are shown, and the showing. */
final class Reporting {
    @Option(names = "--compact", description = "Print tables in the form of docs/performance.md.")
    boolean compact;

    @Option(names = "--against", paramLabel = "NAME", description = "The first row of compact tables.")
    @Nullable
    String against;

    @Option(names = "--chart", paramLabel = "FILE", description = "Also draw the timings in this SVG file.")
    @Nullable
    Path chart;

    /** Shows those of the timings that belong to these races, in the order in which the races list them. */
    void show(List<Race> races, List<Timing> timings) throws IOException {
        List<Timing> shown = new ArrayList<>();
        for (Race race : races) {
            List<String> rows = race.contenderNames();
            timings.stream()
                    .filter(each ->
                            each.suite().equals(race.suite()) && each.shape().equals(race.shape()))
                    .filter(each -> rows.contains(each.contender()))
                    .sorted(Comparator.comparingInt(
                            each -> each.contender().equals(against) ? -1 : rows.indexOf(each.contender())))
                    .forEachOrdered(shown::add);
        }
        if (shown.isEmpty()) {
            throw new IllegalArgumentException("The results file has no such timings. Run them, or set --results.");
        }
        String tables = compact ? CompactReport.markdown(shown) : Report.markdown(shown);
        System.out.writeBytes(tables.getBytes(StandardCharsets.UTF_8));
        System.out.flush();
        if (chart != null) {
            Files.writeString(chart, Chart.svg(shown));
        }
    }
}
