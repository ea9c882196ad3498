package io.github.ovcsort.bench.peers;

import com.github.davidmoten.bigsorter.Sorter;
import java.io.File;

/** big-sorter, whose budget is a count of items. */
public final class BigSorterSort {
    private BigSorterSort() {}

    public static void main(String[] args) {
        Sorter.linesUtf8()
                .input(new File(args[0]))
                .output(new File(args[1]))
                .maxItemsPerFile(Fair.STRINGS_IN_BUDGET)
                .maxFilesPerMerge(Fair.FAN_IN)
                .bufferSize(Fair.IO_BUFFER_BYTES)
                .initialSortInParallel()
                .sort();
    }
}
