package io.github.ovcsort.bench.peers;

import io.github.ovcsort.bench.lines.LineReader;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.store.ChecksumIndexInput;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.OfflineSorter;
import org.jspecify.annotations.Nullable;

/**
 * Lucene's OfflineSorter. It sorts files of its own format, so its first reader and its last writer are replaced by
 * ones for lines. That spares it two passes of conversion.
 */
public final class LuceneSort extends OfflineSorter {
    private static final String EMPTY_INPUT = "input";
    private static final int ANY_LENGTH = -1;

    /** One is filled while the other is sorted. They share the budget. */
    private static final int PARTITIONS = 2;

    private final LineReader input;
    private final OutputStream output;
    private long linesRead;
    private volatile long linesInAll = -1;

    private LuceneSort(Directory directory, ExecutorService threads, LineReader input, OutputStream output) {
        super(
                directory,
                "run",
                DEFAULT_COMPARATOR,
                BufferSize.megabytes(Fair.BUDGET_MIB / PARTITIONS),
                Fair.FAN_IN,
                ANY_LENGTH,
                threads,
                PARTITIONS);
        this.input = input;
        this.output = output;
    }

    public static void main(String[] args) throws IOException {
        ExecutorService threads = Executors.newFixedThreadPool(Fair.THREADS);
        try (Directory directory = new NIOFSDirectory(Path.of(System.getProperty("java.io.tmpdir"), "lucene"));
                LineReader input = new LineReader(Path.of(args[0]));
                OutputStream output = new BufferedOutputStream(new FileOutputStream(args[1]), Fair.IO_BUFFER_BYTES)) {
            try (IndexOutput empty = directory.createOutput(EMPTY_INPUT, IOContext.DEFAULT)) {
                CodecUtil.writeFooter(empty);
            }
            new LuceneSort(directory, threads, input, output).sort(EMPTY_INPUT);
        } finally {
            threads.shutdown();
        }
    }

    @Override
    protected ByteSequencesReader getReader(ChecksumIndexInput in, String name) throws IOException {
        if (!name.equals(EMPTY_INPUT)) {
            return super.getReader(in, name);
        }
        return new ByteSequencesReader(in, name) {
            private final BytesRef line = new BytesRef(input.bytes());

            @Override
            public @Nullable BytesRef next() throws IOException {
                if (!input.advance()) {
                    linesInAll = linesRead;
                    return null;
                }
                linesRead++;
                line.offset = input.start();
                line.length = input.length();
                return line;
            }
        };
    }

    @Override
    protected ByteSequencesWriter getWriter(IndexOutput run, long lines) throws IOException {
        if (lines != linesInAll) {
            return super.getWriter(run, lines);
        }
        return new ByteSequencesWriter(run) {
            @Override
            public void write(byte[] bytes, int start, int length) throws IOException {
                output.write(bytes, start, length);
                output.write('\n');
            }
        };
    }
}
