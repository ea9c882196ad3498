package io.github.ovcsort.bench;

import static java.util.stream.Collectors.toCollection;

import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.ResultsFile;
import io.github.ovcsort.bench.harness.Rounds;
import io.github.ovcsort.bench.harness.Timing;
import io.github.ovcsort.bench.harness.Workspace;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code bench/run}. */
@Command(
        name = "bench/run",
        description = "Runs the sort beside its peers, checks every output and prints the times as Markdown.",
        showDefaultValues = true,
        sortOptions = false)
public final class Benchmark implements Callable<Integer> {
    private static final Map<String, Suite> SUITES = Map.ofEntries(
            Map.entry("lines", new LinesSuite()),
            Map.entry("budget", new BudgetSuite()),
            Map.entry("startup", new StartupSuite()),
            Map.entry("ideas", new IdeasSuite()),
            Map.entry("scaling", new ScalingSuite()),
            Map.entry("texts", new TextsSuite()),
            Map.entry("groups", new GroupsSuite()),
            Map.entry("store", new StoreSuite()),
            Map.entry("spark", new SparkSuite()),
            Map.entry("tables", new TablesSuite()),
            Map.entry("shell", new ShellSuite()),
            Map.entry("resume", new ResumeSuite()),
            Map.entry("kafka", new KafkaSuite()),
            Map.entry("lake", new LakeSuite()),
            Map.entry("records", new RecordsSuite()),
            Map.entry("dedup", new DedupSuite()));

    @Parameters(paramLabel = "SUITE", description = "The suites to run. --list names them.")
    Set<String> suites = new LinkedHashSet<>();

    @Option(names = "--shapes", split = ",", paramLabel = "NAME", description = "Only these shapes.")
    Set<String> shapes = new TreeSet<>();

    @Option(names = "--contenders", split = ",", paramLabel = "NAME", description = "Only these contenders.")
    Set<String> contenders = new TreeSet<>();

    @Option(names = "--rounds", paramLabel = "N", description = "Timings of each contender.")
    int rounds = 5;

    @Option(names = "--records", paramLabel = "N", description = "The size that every shape is scaled to.")
    int records = 10_000_000;

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "A contender that takes longer has failed.")
    int timeoutSeconds = 600;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "${env:OVC_BENCH_DATA:-bench/data}",
            description = "For inputs, outputs and spill files. Also set by OVC_BENCH_DATA.")
    Path data = Path.of("");

    @Option(
            names = "--results",
            paramLabel = "FILE",
            description = "Timings are appended here. Without it, to results.tsv in the data directory.")
    @Nullable
    Path results;

    @Option(
            names = "--released",
            paramLabel = "DIR",
            description = "A packaged checkout of an earlier release, to run each of our contenders with too.")
    @Nullable
    Path released;

    @Option(names = "--report", description = "Run nothing, and report the timings in the results file.")
    boolean reportOnly;

    @Mixin
    Reporting reporting = new Reporting();

    @Option(names = "--list", description = "Run nothing, and list the suites, shapes and contenders.")
    boolean listOnly;

    @Option(names = "--no-build", description = "Do not build, even if a source has changed.")
    boolean readByTheScript;

    @Option(names = "--help", usageHelp = true, description = "Show this text.")
    boolean help;

    public static void main(String[] args) {
        CommandLine command = new CommandLine(new Benchmark()).setExecutionExceptionHandler((error, line, parsed) -> {
            line.getErr().println(error instanceof IllegalArgumentException ? error.getMessage() : error.toString());
            return 2;
        });
        System.exit(command.execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (rounds < 1 || timeoutSeconds < 1 || records < 1000) {
            throw new IllegalArgumentException("--rounds and --timeout must be 1 or more, and --records 1000 or more.");
        }
        ResultsFile resultsFile = new ResultsFile(results == null ? data.resolve("results.tsv") : results);
        Workspace workspace =
                new Workspace(data.toAbsolutePath(), records, Duration.ofSeconds(timeoutSeconds), released);
        if (listOnly) {
            list(workspace);
            return 0;
        }
        if (reportOnly && suites.isEmpty()) {
            suites.addAll(new TreeSet<>(SUITES.keySet()));
        }
        List<Race> races = chosenRaces(workspace);
        if (reportOnly) {
            reporting.show(races, resultsFile.read());
            return 0;
        }
        System.out.printf(
                "%d cores, Java %s, %s %s%n",
                Runtime.getRuntime().availableProcessors(),
                Runtime.version(),
                System.getProperty("os.name"),
                System.getProperty("os.arch"));
        List<Timing> timings = new ArrayList<>();
        for (Race race : races) {
            timings.addAll(new Rounds(workspace, resultsFile).run(race, rounds * race.repeats()));
        }
        reporting.show(races, timings);
        return timings.stream().anyMatch(Timing::failed) ? 1 : 0;
    }

    private static void list(Workspace workspace) {
        SUITES.keySet().stream()
                .sorted()
                .flatMap(suite -> racesOf(suite, workspace))
                .forEach(race -> System.out.printf(
                        "%-10s %-18s %s%n", race.suite(), race.shape(), String.join(", ", race.contenderNames())));
    }

    private List<Race> chosenRaces(Workspace workspace) {
        if (suites.isEmpty()) {
            throw new IllegalArgumentException("Name one or more suites of " + new TreeSet<>(SUITES.keySet()) + ".");
        }
        List<Race> races =
                suites.stream().flatMap(suite -> racesOf(suite, workspace)).collect(toCollection(ArrayList::new));
        if (!shapes.isEmpty()) {
            requireKnown("shape", shapes, races.stream().map(Race::shape));
            races.removeIf(race -> !shapes.contains(race.shape()));
        }
        if (!contenders.isEmpty()) {
            requireKnown("contender", contenders, races.stream().flatMap(race -> race.contenderNames().stream()));
            races.replaceAll(race -> race.only(contenders));
            races.removeIf(race -> race.contenders().isEmpty());
        }
        if (reporting.against != null) {
            requireKnown(
                    "contender",
                    Set.of(reporting.against),
                    races.stream().flatMap(race -> race.contenderNames().stream()));
        }
        return races;
    }

    private static Stream<Race> racesOf(String name, Workspace workspace) {
        Suite suite = SUITES.get(name);
        if (suite == null) {
            throw unknown("suite", name, new TreeSet<>(SUITES.keySet()));
        }
        return suite.races(workspace).stream().map(race -> workspace.released() == null ? race : race.withReleased());
    }

    private static void requireKnown(String kind, Set<String> chosen, Stream<String> available) {
        Set<String> known = available.collect(toCollection(TreeSet::new));
        for (String name : chosen) {
            if (!known.contains(name)) {
                throw unknown(kind, name, known);
            }
        }
    }

    private static IllegalArgumentException unknown(String kind, String name, Set<String> known) {
        return new IllegalArgumentException("There is no %s \"%s\". Choose from %s.".formatted(kind, name, known));
    }
}
