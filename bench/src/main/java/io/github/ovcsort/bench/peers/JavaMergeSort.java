package io.github.ovcsort.bench.peers;

import com.fasterxml.sort.DataWriter;
import com.fasterxml.sort.DataWriterFactory;
import com.fasterxml.sort.SortConfig;
import com.fasterxml.sort.Sorter;
import com.fasterxml.sort.std.RawTextLineReader;
import com.fasterxml.sort.std.RawTextLineWriter;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;

/** java-merge-sort on lines as bytes, with buffered writes, one merge pass and the JDK's comparison of arrays. */
public final class JavaMergeSort {
    private JavaMergeSort() {}

    public static void main(String[] args) throws IOException {
        SortConfig config = new OnePass().withMaxMemoryUsage(Fair.BUDGET_BYTES);
        try (Sorter<byte[]> sorter =
                        new Sorter<>(config, RawTextLineReader.factory(), new Writers(), Arrays::compareUnsigned);
                InputStream in = new FileInputStream(args[0]);
                OutputStream out = new FileOutputStream(args[1])) {
            sorter.sort(in, out);
        }
    }

    private static final class OnePass extends SortConfig {
        OnePass() {
            super(new SortConfig(), Fair.FAN_IN);
        }
    }

    private static final class Writers extends DataWriterFactory<byte[]> {
        @Override
        public DataWriter<byte[]> constructWriter(OutputStream out) {
            return new RawTextLineWriter(new BufferedOutputStream(out, Fair.IO_BUFFER_BYTES));
        }
    }
}
