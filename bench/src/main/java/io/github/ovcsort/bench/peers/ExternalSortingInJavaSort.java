package io.github.ovcsort.bench.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.code.externalsorting.ExternalSort;
import com.google.code.externalsorting.StringSizeEstimator;
import java.io.BufferedReader;
import java.io.File;
import java.io.FileReader;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;

/** externalsortinginjava. */
public final class ExternalSortingInJavaSort {
    private ExternalSortingInJavaSort() {}

    public static void main(String[] args) throws IOException {
        File input = new File(args[0]);
        // It fills half of what it is given, by an estimate of two bytes for each character. This makes it hold
        // as many lines as really fit the budget.
        long memory = 2L * Fair.STRINGS_IN_BUDGET * StringSizeEstimator.estimatedSizeOf("x".repeat(99));
        List<File> runs = ExternalSort.sortInBatch(
                new BufferedReader(new FileReader(input, UTF_8), Fair.IO_BUFFER_BYTES),
                input.length(),
                Comparator.naturalOrder(),
                ExternalSort.DEFAULTMAXTEMPFILES,
                memory,
                UTF_8,
                new File(System.getProperty("java.io.tmpdir")),
                /* distinct= */ false,
                /* numHeader= */ 0,
                /* usegzip= */ false,
                /* parallel= */ true);
        ExternalSort.mergeSortedFiles(runs, new File(args[1]), Comparator.naturalOrder(), UTF_8);
    }
}
