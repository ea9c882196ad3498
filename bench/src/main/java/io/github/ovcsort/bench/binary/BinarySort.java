package io.github.ovcsort.bench.binary;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.lines.RecordReader;
import io.github.ovcsort.bench.lines.RecordWriter;
import io.github.ovcsort.reactor.OvcSort;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/** Each record as a {@code byte[]}, by its first ten bytes, at a budget of 64 MiB in a heap of 128 MiB. */
public enum BinarySort {
    /** Through {@link OvcSort}. */
    FLUX,
    /** Through {@link ExternalSort}. */
    STREAM;

    public static byte[] keyOf(byte[] record) {
        return Arrays.copyOf(record, RecordForm.KEY_BYTES);
    }

    /** A command that takes the input file and the output file. */
    public Command command() {
        return Jvm.withHeap("128m").command(BinarySort.class, name());
    }

    public static void main(String[] args) throws IOException {
        try (RecordReader in = new RecordReader(Path.of(args[1]));
                RecordWriter out = new RecordWriter(Path.of(args[2]))) {
            valueOf(args[0]).sort(in.stream(), out);
        }
    }

    private void sort(Stream<byte[]> records, RecordWriter out) {
        SortKey<byte[]> key = SortKey.asc(BinarySort::keyOf, KeyType.bytes());
        SortOptions options = SortOptions.defaults().memory("64MiB");
        if (this == FLUX) {
            Flux.fromStream(records)
                    .transform(OvcSort.by(key, options))
                    .doOnNext(out::write)
                    .blockLast();
        } else {
            try (Stream<byte[]> sorted = ExternalSort.by(key, options).sort(records)) {
                sorted.forEachOrdered(out::write);
            }
        }
    }
}
