package io.github.ovcsort.bench.harness;

import static java.util.Locale.ROOT;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Turns timings into the tables of {@code docs/performance.md}: a row for each contender, and a column for each shape
 * of a suite that has the same contenders. Rows and columns come in the order of their first timings.
 */
public final class CompactReport {
    private CompactReport() {}

    /** The timings of one race. */
    private record Column(List<Timing> timings) {
        Timing first() {
            return timings.get(0);
        }

        List<String> contenders() {
            return timings.stream().map(Timing::contender).distinct().toList();
        }

        Standing standing(int row) {
            return Standing.of(timings).get(row);
        }
    }

    public static String markdown(List<Timing> timings) {
        List<Column> columns = Standing.grouped(timings, Timing::race).stream()
                .map(Column::new)
                .toList();
        return Standing.grouped(columns, column -> List.of(column.first().suite(), column.contenders())).stream()
                .map(table -> "\n### " + table.get(0).first().suite() + "\n\n" + table(table))
                .collect(joining());
    }

    private static String table(List<Column> columns) {
        List<String> counts = Standing.countNames(
                columns.stream().flatMap(column -> column.timings().stream()).toList());
        List<String> header = new ArrayList<>(List.of("Contender"));
        columns.forEach(column -> header.add(title(column, columns)));
        for (String count : counts) {
            columns.forEach(column -> header.add(columns.size() == 1 ? count : count + ", " + title(column, columns)));
        }
        StringBuilder table = new StringBuilder(Cells.header(header));
        for (int row = 0; row < columns.get(0).contenders().size(); row++) {
            table.append(Cells.row(cells(columns, row, counts)));
        }
        return table.toString();
    }

    /** The shape, and its size if the table has it at several. */
    private static String title(Column column, List<Column> columns) {
        Timing race = column.first();
        boolean alone = columns.stream()
                .allMatch(
                        other -> other.equals(column) || !other.first().shape().equals(race.shape()));
        return alone ? race.shape() : String.format(ROOT, "%s, %,d records", race.shape(), race.records());
    }

    private static List<String> cells(List<Column> columns, int row, List<String> counts) {
        List<Standing> standings =
                columns.stream().map(column -> column.standing(row)).toList();
        Optional<String> peak = standings.stream()
                .filter(standing -> !standing.failed())
                .map(Standing::peakKiB)
                .max(Long::compare)
                .map(kib -> " [" + Cells.memory(kib) + "]");
        List<String> cells = new ArrayList<>(List.of("`" + standings.get(0).name() + "`" + peak.orElse("")));
        columns.forEach(column -> cells.add(time(column.standing(row), column.standing(0))));
        for (String count : counts) {
            standings.forEach(standing -> cells.add(Cells.count(standing.count(count))));
        }
        return cells;
    }

    private static String time(Standing standing, Standing first) {
        if (standing.failed()) {
            return "failed";
        }
        double halfRange = (standing.slowest() - standing.fastest()) / 2 / standing.seconds();
        String spread = standing.timings().size() == 1 ? "" : " ±" + Math.round(100 * halfRange) + "%";
        String ratio = standing.equals(first) || first.failed()
                ? ""
                : " (" + Cells.ratio(standing.seconds() / first.seconds()) + ")";
        return Cells.roughTime(standing.seconds()) + spread + ratio;
    }
}
