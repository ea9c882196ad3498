package io.github.ovcsort.kafka.internal.parquet;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.kafka.internal.value.ValueType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SortingColumn;
import org.apache.parquet.format.Util;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * One Parquet file in the making, which holds a row group in memory. It drives parquet-java's file writer and stores
 * itself: {@code ParquetWriter} cannot be built without Hadoop's classes at hand, and guesses when a row group is full.
 */
public final class ParquetFile {
    private static final int LARGEST_ROW_GROUP = 128 * Sizes.MIB;
    private static final int SMALLEST_PAGE = Sizes.KIB;
    private static final int LARGEST_PAGE = Sizes.MIB;

    /** Longer minimums and maximums are cut, since those of all row groups stay in memory until the end. */
    private static final int STATISTICS_BYTES = 64;

    private final ParquetSchema schema;
    private final MessageType type;
    private final MessageColumnIO layout;
    private final ParquetProperties properties;
    private final Destination destination;
    private final ParquetFileWriter file;
    private final long rowGroupBytes;
    private @Nullable RowGroup open;

    /** @param memory two thirds are for a row group, and the rest for the columns' dictionaries and for compressing */
    public ParquetFile(ParquetSchema schema, Output output, long memory) {
        this.schema = schema;
        this.type = ColumnTypes.messageOf(schema.root);
        this.layout = new ColumnIOFactory(false).getColumnIO(type);
        this.rowGroupBytes = Math.min(LARGEST_ROW_GROUP, memory / 3 * 2);
        // On the heap, a dictionary takes up to ten times its size.
        int page = (int) Math.max(
                SMALLEST_PAGE,
                Math.min(LARGEST_PAGE, memory / 30 / type.getColumns().size()));
        this.properties = ParquetProperties.builder()
                .withPageSize(page)
                .withDictionaryPageSize(page)
                .withMinRowCountForPageSizeCheck(1)
                .withMaxRowCountForPageSizeCheck(100)
                .withStatisticsTruncateLength(STATISTICS_BYTES)
                .build();
        this.destination = new Destination(output);
        try {
            this.file = new ParquetFileWriter(
                    destination, type, ParquetFileWriter.Mode.CREATE, rowGroupBytes, 0, null, properties);
            file.start();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /**
     * Adds one row.
     *
     * @param row a type that the schema has been given
     * @param values null for a row of nulls
     * @param bytes about the size of the values
     */
    public void write(ValueType row, @Nullable Object values, int bytes) {
        if (open == null) {
            open = new RowGroup();
        }
        open.add(schema.writerOf(row), values);
        schema.order.endRow();
        if (open.isFullAfter(bytes)) {
            open.store();
            open = null;
        }
    }

    public void finish() {
        if (open != null) {
            open.store();
        }
        try {
            destination.holdBack();
            file.end(Map.of());
            declareOrder(destination.buffer, schema.order.endFile());
            destination.handOver();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /**
     * parquet-java has no way to set {@code sorting_columns}, so the footer is read back and written again.
     *
     * <pre>
     * tail = … footer length(4, little-endian) "PAR1"
     * </pre>
     */
    private static void declareOrder(ByteSink tail, List<SortingColumn> order) throws IOException {
        if (order.isEmpty()) {
            return;
        }
        int footerEnd = tail.size() - Integer.BYTES - ParquetFileWriter.MAGIC.length;
        int footerStart = footerEnd - Integer.reverseBytes(Bytes.getInt(tail.array(), footerEnd));
        FileMetaData footer =
                Util.readFileMetaData(new ByteArrayInputStream(tail.array(), footerStart, footerEnd - footerStart));
        footer.getRow_groups().forEach(group -> group.setSorting_columns(order));
        ByteArrayOutputStream changed = new ByteArrayOutputStream();
        Util.writeFileMetaData(footer, changed);
        tail.setSize(footerStart);
        tail.write(changed.toByteArray(), 0, changed.size());
        tail.writeInt(Integer.reverseBytes(changed.size()));
        tail.write(ParquetFileWriter.MAGIC, 0, ParquetFileWriter.MAGIC.length);
    }

    /** The output words its own failures, so this is one of the library's. */
    private static FileException failure(IOException cause) {
        return IoErrors.writing("Parquet", cause);
    }

    private final class RowGroup {
        /** Measuring takes a walk over all columns, so it is done about so often in a row group, and every 100 rows. */
        private static final int MEASURES = 64;

        private final ColumnChunkPageWriteStore pages = ColumnChunkPageWriteStore.builder()
                .withCompressorProvider(column -> new ZstdPages())
                .withSchema(type)
                .withAllocator(properties.getAllocator())
                .withColumnIndexTruncateLength(STATISTICS_BYTES)
                .withPageWriteChecksumEnabled(true)
                .build();
        private final ColumnWriteStore columns = properties.newColumnWriteStore(type, pages, pages);
        private final RecordConsumer out = layout.getRecordWriter(columns);
        private long rows;
        private long unmeasured;

        void add(ColumnWriters.Writer writer, @Nullable Object values) {
            out.startMessage();
            if (values != null) {
                writer.write(values, out);
            }
            out.endMessage();
            rows++;
        }

        boolean isFullAfter(int bytes) {
            unmeasured += bytes;
            if (unmeasured < rowGroupBytes / MEASURES && rows % 100 != 0) {
                return false;
            }
            unmeasured = 0;
            return columns.getBufferedSize() >= rowGroupBytes;
        }

        void store() {
            try (pages;
                    columns) {
                out.flush();
                file.startBlock(rows);
                columns.flush();
                pages.flushToFileWriter(file);
                file.endBlock();
            } catch (IOException e) {
                throw failure(e);
            }
        }
    }

    /** Gathers the writer's many small pieces. Closing it leaves the output open. */
    private static final class Destination extends PositionOutputStream implements OutputFile {
        private static final int BUFFER = 64 * Sizes.KIB;

        private final Output output;
        private ByteSink buffer = new ByteSink();
        private long position;
        private boolean holding;

        Destination(Output output) {
            this.output = output;
        }

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int from, int length) {
            buffer.write(bytes, from, length);
            position += length;
            if (buffer.size() >= BUFFER) {
                flush();
            }
        }

        @Override
        public void flush() {
            if (!holding) {
                handOver();
            }
        }

        /** Keeps all further bytes in the buffer, until they are handed over. */
        void holdBack() {
            holding = true;
        }

        void handOver() {
            buffer = output.swap(buffer);
            buffer.setSize(0);
        }

        @Override
        public void close() {
            flush();
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public PositionOutputStream create(long blockSizeHint) {
            return this;
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSizeHint) {
            return this;
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
