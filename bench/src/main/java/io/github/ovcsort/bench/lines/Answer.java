package io.github.ovcsort.bench.lines;

import static io.github.ovcsort.bench.lines.Input.LENGTH;

import io.github.ovcsort.bench.harness.TrialFailure;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * A digest of the right output: how many lines it has, and the sum of their hashes.
 *
 * <p>The sum does not depend on order, so it comes from one pass over the input, with no sort to trust. Only one
 * arrangement of those lines is in order, so one pass over an output checks all of it.
 */
record Answer(long lines, long sumOfHashes) {
    private static final int LINES_PER_BLOCK = 2500;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    static Answer allOf(Path input) throws IOException {
        return scan(input, (block, at) -> {});
    }

    static Answer distinctOf(Path input) throws IOException {
        LongStream.Builder hashes = LongStream.builder();
        scan(input, (block, at) -> hashes.add(hash(block, at)));
        long[] sorted = hashes.build().sorted().toArray();
        long lines = 0;
        long sum = 0;
        for (int i = 0; i < sorted.length; i++) {
            if (i == 0 || sorted[i] != sorted[i - 1]) {
                lines++;
                sum += sorted[i];
            }
        }
        return new Answer(lines, sum);
    }

    void check(Path output) throws IOException {
        if (!Files.exists(output)) {
            throw new TrialFailure("it wrote no output");
        }
        if (Files.size(output) != lines * LENGTH) {
            throw new TrialFailure("the output has " + Files.size(output) + " bytes, not " + lines * LENGTH);
        }
        byte[] previous = new byte[LENGTH];
        Answer given = scan(output, (block, at) -> {
            if (Arrays.compareUnsigned(block, at, at + LENGTH, previous, 0, LENGTH) < 0) {
                throw new TrialFailure("the output is out of order");
            }
            System.arraycopy(block, at, previous, 0, LENGTH);
        });
        if (!given.equals(this)) {
            throw new TrialFailure("the output has the wrong lines");
        }
    }

    private interface LineVisitor {
        void visit(byte[] block, int at);
    }

    /** Shows every line to the visitor, and gives the digest of them all. */
    private static Answer scan(Path file, LineVisitor visitor) throws IOException {
        byte[] block = new byte[LINES_PER_BLOCK * LENGTH];
        long lines = 0;
        long sum = 0;
        try (InputStream in = new FileInputStream(file.toFile())) {
            int filled;
            while ((filled = in.readNBytes(block, 0, block.length)) > 0) {
                for (int at = 0; at < filled; at += LENGTH, lines++) {
                    visitor.visit(block, at);
                    sum += hash(block, at);
                }
            }
        }
        return new Answer(lines, sum);
    }

    /** Every step is one-to-one, so two lines that differ in a single word never share a hash. */
    private static long hash(byte[] block, int at) {
        long hash = (int) (long) WORDS.get(block, at);
        for (int word = Integer.BYTES; word < LENGTH; word += Long.BYTES) {
            hash = Long.rotateLeft(hash * 0x9E3779B97F4A7C15L, 29) ^ (long) WORDS.get(block, at + word);
        }
        hash *= 0xBF58476D1CE4E5B9L;
        return hash ^ (hash >>> 32);
    }
}
