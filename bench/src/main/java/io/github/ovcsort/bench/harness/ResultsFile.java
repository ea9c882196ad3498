package io.github.ovcsort.bench.harness;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Timings as tab-separated lines. Each is written at once, so a run that is cut short loses none. */
public record ResultsFile(Path path) {
    private static final String HEADER =
            "at\tsuite\tshape\trecords\tcontender\tseconds\tcpu_seconds\tpeak_kib\tfailure\tcounts";

    void append(Timing timing) throws IOException {
        if (!Files.exists(path)) {
            Files.createDirectories(path.toAbsolutePath().getParent());
            Files.writeString(path, HEADER + "\n");
        }
        String line = String.format(
                Locale.ROOT,
                "%s\t%s\t%s\t%d\t%s\t%.9f\t%.2f\t%d\t%s\t%s\n",
                Instant.now().truncatedTo(ChronoUnit.SECONDS),
                timing.suite(),
                timing.shape(),
                timing.records(),
                timing.contender(),
                timing.usage().seconds(),
                timing.usage().cpuSeconds(),
                timing.usage().peakKiB(),
                timing.failure(),
                Counts.format(timing.usage().counts()));
        Files.writeString(path, line, CREATE, APPEND);
    }

    public List<Timing> read() throws IOException {
        if (!Files.exists(path)) {
            throw new IllegalArgumentException(path + " does not exist. Run a suite first, or set --results.");
        }
        List<Timing> timings = new ArrayList<>();
        for (String line : Files.readAllLines(path)) {
            if (!line.isBlank() && !line.startsWith("at\t")) {
                timings.add(parse(line));
            }
        }
        return timings;
    }

    private Timing parse(String line) {
        String[] cells = line.split("\t", -1);
        try {
            Usage usage = new Usage(
                    Double.parseDouble(cells[5]),
                    Double.parseDouble(cells[6]),
                    Long.parseLong(cells[7]),
                    Counts.parse(cells.length > 9 ? cells[9] : ""));
            String failure = cells.length > 8 ? cells[8] : "";
            return new Timing(cells[1], cells[2], Integer.parseInt(cells[3]), cells[4], usage, failure);
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw new IllegalArgumentException(path + " has a line that is not a timing. Remove it: " + line, e);
        }
    }
}
