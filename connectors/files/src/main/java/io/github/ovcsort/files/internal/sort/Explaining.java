package io.github.ovcsort.files.internal.sort;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.input.Inputs;
import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.input.RowParser;
import io.github.ovcsort.files.internal.io.Source;
import io.github.ovcsort.files.internal.scan.RowScanner;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;

/** Estimates the inputs' rows from the first few megabytes, and asks the planner. */
final class Explaining {
    private static final int SAMPLE_BYTES = 4 * Sizes.MIB;

    private Explaining() {}

    static String run(Request request, Inputs inputs) {
        long size = 0;
        for (Source source : request.sources) {
            if (source.size() < 0) {
                throw new FileException(
                        "The size of " + source.name() + " is unknown, so there is no plan. Name a file.");
            }
            size += source.size();
        }
        long rows = 0;
        long recordBytes = 0;
        ByteSink key = new ByteSink();
        RowParser input;
        while ((input = inputs.advance()) != null) {
            key.setSize(0);
            input.writeRecord(key);
            rows++;
            recordBytes += key.size() + (input.plainLines ? 1 : 0);
            if (input.reader.scanner().bytesScanned() >= SAMPLE_BYTES) {
                break;
            }
        }
        long estimate = input == null ? rows : scale(rows, size, inputs.storedBytes(), input.reader.scanner());
        int bytesPerRecord = (int) Math.max(1, Math.round(recordBytes / (double) Math.max(1, rows)));
        return inputs.first().name() + ": " + Sizes.format(size) + " of "
                + inputs.first().describe() + "\n"
                + (input == null ? "Rows: " : "Rows, judging by the first " + Sizes.count(rows) + ": about ")
                + Sizes.count(estimate) + "\n" + request.options.plan(estimate, bytesPerRecord);
    }

    /** The stored bytes that were read hold the sample and some rows beyond it. */
    private static long scale(long rows, long size, long storedBytes, RowScanner scanner) {
        double storedInSample = (double) storedBytes * scanner.bytesScanned() / scanner.bytesRead();
        return Math.round(rows * (size / storedInSample));
    }
}
