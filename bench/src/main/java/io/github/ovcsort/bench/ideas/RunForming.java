package io.github.ovcsort.bench.ideas;

import static io.github.ovcsort.bench.lines.Input.LENGTH;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Counts;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.lines.RecordReader;
import io.github.ovcsort.bench.lines.RecordWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;

/** Times the way from an input file to sorted runs on disk, and counts the runs. */
public enum RunForming {
    /** The engine, up to its first element out. It then finishes the sort off the clock. */
    BATCHED,
    ONE_RECORD,
    LOAD_SORT_SPILL;

    public static void main(String[] args) throws IOException {
        RunForming method = valueOf(args[0]);
        long budget = Long.parseLong(args[1]);
        Path input = Path.of(args[2]);
        Path output = Path.of(args[3]);
        if (method == BATCHED) {
            timeEngine(budget, input, output);
            return;
        }
        long start = System.nanoTime();
        int runs = method.formRuns(budget, input, output);
        Stopwatch.report((double) (System.nanoTime() - start));
        requireRuns(output, runs);
        Counts.report("Runs", runs);
    }

    private static void timeEngine(long budget, Path input, Path output) throws IOException {
        long start = System.nanoTime();
        SortOptions options =
                SortOptions.defaults().memory(budget).onFinish(stats -> Counts.report("Runs", (double) stats.runs()));
        SortKey<byte[]> key = SortKey.asc(record -> record, KeyType.bytes());
        try (RecordReader in = new RecordReader(input);
                RecordWriter out = new RecordWriter(output);
                Stream<byte[]> sorted = ExternalSort.by(key, options).sort(in.stream())) {
            Iterator<byte[]> records = sorted.iterator();
            out.write(records.next());
            Stopwatch.report((double) (System.nanoTime() - start));
            records.forEachRemaining(out::write);
        }
    }

    /** Writes a baseline's runs one after another, and returns their number. */
    int formRuns(long budget, Path input, Path output) throws IOException {
        try (RecordReader in = new RecordReader(input);
                RecordWriter out = new RecordWriter(output)) {
            return this == ONE_RECORD
                    ? new OneRecordSelection(budget).formRuns(in, out)
                    : loadSortSpill(budget, in, out);
        }
    }

    /** It is charged for each record and a reference to it, but not for the arrays' headers. */
    private static int loadSortSpill(long budget, RecordReader in, RecordWriter out) {
        byte[][] load = new byte[Math.toIntExact(budget / (LENGTH + Integer.BYTES))][];
        int runs = 0;
        for (; in.hasNext(); runs++) {
            int count = 0;
            while (count < load.length && in.hasNext()) {
                load[count++] = in.next();
            }
            Arrays.sort(load, 0, count, Arrays::compareUnsigned);
            Arrays.stream(load, 0, count).forEachOrdered(out::write);
        }
        return runs;
    }

    /** A file of so many sorted runs steps down only between them. */
    static void requireRuns(Path file, int runs) throws IOException {
        int stepsDown = 0;
        try (RecordReader in = new RecordReader(file)) {
            for (byte[] previous = in.next(); in.hasNext(); ) {
                byte[] next = in.next();
                stepsDown += Arrays.compareUnsigned(previous, next) > 0 ? 1 : 0;
                previous = next;
            }
        }
        if (stepsDown >= runs) {
            throw new IllegalStateException("The output has " + (stepsDown + 1) + " runs, not " + runs + ".");
        }
    }
}
