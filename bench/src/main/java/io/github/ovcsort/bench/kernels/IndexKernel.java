package io.github.ovcsort.bench.kernels;

import io.github.ovcsort.internal.index.InflatingIndex;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;

/** The dedup table's index, given the hashes, up to 70% full. */
public class IndexKernel extends Kernel {
    private final int[] hashes = new SplittableRandom(1).ints(RECORDS).toArray();
    private final InflatingIndex full = filled();

    @Benchmark
    public InflatingIndex insert() {
        return filled();
    }

    @Benchmark
    public int find() {
        int slots = 0;
        for (int hash : hashes) {
            slots += full.find(hash, address -> true);
        }
        return slots;
    }

    private InflatingIndex filled() {
        InflatingIndex index = new InflatingIndex((int) (RECORDS / 0.7));
        for (int address = 0; address < RECORDS; address++) {
            index.insert(hashes[address], address);
        }
        return index;
    }
}
