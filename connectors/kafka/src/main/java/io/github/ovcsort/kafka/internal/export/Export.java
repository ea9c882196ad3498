package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.Rules;
import io.github.ovcsort.internal.sorter.BlockingSorter;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.export.OutputSplitter.Segment;
import io.github.ovcsort.kafka.internal.export.TopicChunk.Encoding;
import io.github.ovcsort.kafka.internal.manifest.Contents;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.publish.ExportDirectory;
import io.github.ovcsort.kafka.internal.publish.ExportFile;
import io.github.ovcsort.kafka.internal.publish.Periods;
import io.github.ovcsort.kafka.internal.publish.Target;
import io.github.ovcsort.kafka.internal.record.LineFormat;
import io.github.ovcsort.kafka.internal.record.PackedRecord;
import io.github.ovcsort.kafka.internal.record.RecordBuffer;
import io.github.ovcsort.kafka.internal.schema.Schemas;
import io.github.ovcsort.kafka.internal.snapshot.Selection;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * One export. The thread that calls {@link #writeTo} polls the topic, calls the user's decoder, fetches schemas, hands
 * on buffers and makes Parquet's rows. The sorts' tasks do all else that is done for each record.
 *
 * <pre>
 * snapshot ──► [LatestPerKey: a sort by key] ──► TopicChunk ──► [the sort] ──► OutputSplitter ──► [ParquetRows] ──► Target
 * </pre>
 *
 * Values are looked at after {@link LatestPerKey}, so a bad one that has been superseded does no harm.
 */
public final class Export {
    // The heap that the client's objects take beside their bytes.
    private static final int RECORD_OVERHEAD = 160;
    private static final int HEADER_OVERHEAD = 96;

    private static final int DECODED_LINES_BYTES = 64 * Sizes.KIB;

    private final ExportSpec spec;
    private final SortBudgets budgets;
    private final SnapshotReader reader;
    private final LineFormat format;
    private final List<BlockingSorter<?>> sorters = new CopyOnWriteArrayList<>();
    private final FieldReader fields;
    private final DeadLetters deadLetters;
    private final @Nullable Schemas schemas;
    private final @Nullable SchemaDecoder schemaDecoder;
    private final @Nullable ValueDecoder decoder;
    private final ExportCheckpoints checkpoints;

    private boolean decoderFailed;

    public Export(ExportSpec spec) {
        this.spec = spec;
        this.budgets = new SortBudgets(spec);
        this.reader = new SnapshotReader(spec.selection, spec.latestPerKey, spec.onRead, spec.notices);
        this.format = new LineFormat(spec.selection.topic(), spec.valuesOnly);
        this.fields = new FieldReader(spec);
        this.deadLetters = new DeadLetters(spec);
        this.schemas = spec.schemas == null
                ? null
                : spec.schemas.open(
                        spec.selection.topic(),
                        spec.selection.config(),
                        spec.selection.timeout(),
                        reader::checkCancelled);
        this.schemaDecoder = schemas == null ? null : new SchemaDecoder(spec, schemas);
        DecoderSamples samples = new DecoderSamples();
        this.decoder = ValueDecoder.of(samples.watching(spec), schemas, deadLetters, reader::checkCancelled);
        this.checkpoints = new ExportCheckpoints(reader, fields, deadLetters, schemas, samples);
    }

    /** The files are published only if all goes well. */
    public Manifest writeTo(Path path) {
        Selection selection = spec.selection;
        ExportDirectory directory = new ExportDirectory(path, spec.destination());
        Manifest finished = directory.finishedIncrement(selection.topic(), selection.from(), selection.to());
        if (finished != null) {
            spec.notices.accept(Texts.escape(path.toString())
                    + " holds this increment already, and stays as it is, since the next may start at its ends."
                    + " To make it anew, delete it and the increments after it.");
            return finished;
        }
        return writeTo(target -> {
            target.open(path, directory);
            Remarks.onName(path, spec);
        });
    }

    public Manifest writeTo(OutputStream stream) {
        return writeTo(target -> target.open(stream));
    }

    private Manifest writeTo(Consumer<Target> open) {
        ParquetRows rows = spec.parquet ? new ParquetRows(spec, schemas, budgets.forParquet) : null;
        try (Target target = new Target(spec.destination(), rows == null ? ExportFile.Encoder::ofLines : rows::open);
                checkpoints) {
            open.accept(target);
            checkpoints.open(spec, budgets.forOneSort, target);
            writeRecords(target);
            Contents contents = target.finish();
            String columns = rows == null ? spec.earlierColumns() : rows.chainColumns();
            Manifest manifest =
                    new Manifest(Manifest.VERSION, reader.coverage(), spec.arrangement(), contents, columns);
            long sorted = manifest.count() + manifest.deadLetterCount();
            if (!spec.latestPerKey && sorted != reader.records()) {
                throw new IllegalStateException(reader.records() + " records were read and " + sorted + " sorted.");
            }
            deadLetters.report(manifest.deadLetterCount());
            reader.checkCancelled();
            target.publish(manifest, reader::checkCancelled);
            checkpoints.remove();
            return manifest;
        } catch (SpillException e) {
            throw budgets.explain(e);
        }
    }

    /** Has {@link #writeTo} give up within one slice. Any thread may call it. */
    public void cancel() {
        reader.cancel();
        sorters.forEach(BlockingSorter::cancel);
    }

    private void writeRecords(Target target) {
        try {
            reader.open();
            target.checkFit(reader.coverage());
            Remarks.onIdleOptions(spec);
            if (spec.writesLatestDirectly()) {
                writeLatest(lines -> target.write(Periods.NONE, lines));
            } else {
                sort(target);
            }
        } finally {
            reader.close();
        }
    }

    /** The winners are in the order of their keys already, and need no second sort. */
    private void writeLatest(Consumer<RecordBuffer> output) {
        ValueDecoder values = decoder;
        if (values == null) {
            findLatest(this::newLineWriter, output);
            return;
        }
        BiConsumer<PackedRecord, ByteSink> writer = newLineWriter();
        findLatest(() -> RecordBuffer::writePacked, winners -> {
            for (long left = winners.count; left > 0; ) {
                RecordBuffer lines = new RecordBuffer(0, writer);
                values.fill(lines, left, DECODED_LINES_BYTES, winners::read);
                left -= lines.count;
                output.accept(lines);
            }
        });
    }

    private BiConsumer<PackedRecord, ByteSink> newLineWriter() {
        ValueRewriter values = newRewriter();
        return (record, sink) -> format.write(values.rewrite(record), sink);
    }

    private void findLatest(Supplier<BiConsumer<PackedRecord, ByteSink>> writers, Consumer<RecordBuffer> output) {
        LatestPerKey latest = new LatestPerKey(spec, format, writers);
        try (BlockingSorter<LatestPerKey.Winners> sorter =
                newSorter(LatestPerKey.RULES, latest, checkpoints.forSort())) {
            fill(sorter, () -> addSnapshot(sorter, encoding(RecordOrder.KEY_AND_PARTITION)));
            latest.drain(sorter, output);
        }
    }

    private void sort(Target target) {
        Encoding encoding = encoding(spec.order);
        // A second sort keeps no checkpoints. After a kill it is filled again from the runs of the first.
        Checkpoints kept = spec.latestPerKey ? null : checkpoints.forSort();
        try (BlockingSorter<List<Segment>> sorter = newSorter(Rules.PLAIN, new OutputSplitter(spec, format), kept)) {
            fill(sorter, spec.latestPerKey ? () -> addLatest(sorter, encoding) : () -> addSnapshot(sorter, encoding));
            List<Segment> result = sorter.next();
            // Every value has been seen by now, so a misspelt field fails before any line is written.
            if (schemaDecoder != null) {
                schemaDecoder.finish();
            }
            fields.finish();
            fields.passOnNotices();
            for (; result != null; result = sorter.next()) {
                result.forEach(segment -> segment.writeTo(target));
            }
        } finally {
            fields.passOnNotices();
        }
    }

    private Encoding encoding(RecordOrder order) {
        Periods periods = order == RecordOrder.KEY_AND_PARTITION ? null : spec.periods();
        return new Encoding(order, budgets, this::newRewriter, fields, periods);
    }

    private ValueRewriter newRewriter() {
        return new ValueRewriter(spec, schemaDecoder, deadLetters);
    }

    private <R> BlockingSorter<R> newSorter(Rules rules, Formatter<R> formatter, @Nullable Checkpoints kept) {
        BlockingSorter<R> sorter = new BlockingSorter<>(budgets.forOneSort, rules, formatter, kept);
        sorters.add(sorter);
        return sorter;
    }

    private void fill(BlockingSorter<?> sorter, Runnable addChunks) {
        try {
            reader.checkCancelled();
            sorter.sorter().startReporting();
            addChunks.run();
            sorter.sorter().complete();
        } catch (CancellationException e) {
            throw e;
        } catch (Throwable error) {
            throw sorter.fail(error);
        }
    }

    private void addLatest(BlockingSorter<?> sorter, Encoding encoding) {
        findLatest(() -> RecordBuffer::writePacked, winners -> {
            winners.bytes.trimTo(winners.bytes.size());
            add(sorter, encoding, winners.bytes.size(), winners.count, winners::read);
        });
    }

    private void addSnapshot(BlockingSorter<?> sorter, Encoding encoding) {
        // The first checkpoint has no records, but fixes the ends.
        checkpoints.make(sorter);
        while (reader.hasMore() && !decoderFailed) {
            addChunk(sorter, encoding);
            if (checkpoints.isDue() || !reader.hasMore()) {
                checkpoints.make(sorter);
            }
        }
    }

    private void addChunk(BlockingSorter<?> sorter, Encoding encoding) {
        Queue<ConsumerRecord<byte[], byte[]>> records = new ArrayDeque<>();
        long size = 0;
        for (int wanted = sorter.sorter().chunkBytes(); size < wanted && reader.hasMore() && !checkpoints.isDue(); ) {
            ConsumerRecord<byte[], byte[]> record = reader.nextOrSkip();
            if (record != null) {
                records.add(record);
                size += heapBytes(record);
            }
        }
        if (!records.isEmpty()) {
            add(sorter, encoding, size, records.size(), view -> view.pack(records.remove()));
        }
    }

    private void add(
            BlockingSorter<?> sorter, Encoding encoding, long size, long records, Consumer<PackedRecord> next) {
        if (decoder == null || encoding.order() == RecordOrder.KEY_AND_PARTITION) {
            sorter.add(new TopicChunk(encoding, size, records, next));
        } else {
            for (long left = records; left > 0 && !decoderFailed; ) {
                left -= addDecoded(sorter, encoding, decoder, left, next);
            }
        }
        fields.passOnNotices();
    }

    /** Adds one chunk, and returns its count. A failure goes to the sort too, since an earlier record may yet fail there. */
    private long addDecoded(
            BlockingSorter<?> sorter, Encoding encoding, ValueDecoder values, long most, Consumer<PackedRecord> next) {
        RecordBuffer decoded = new RecordBuffer(0, RecordBuffer::writePacked);
        Consumer<PackedRecord> failing = null;
        try {
            values.fill(decoded, most, sorter.sorter().chunkBytes(), next);
        } catch (TopicException e) {
            failing = view -> {
                throw e;
            };
        }
        if (decoded.count > 0) {
            decoded.bytes.trimTo(decoded.bytes.size());
            sorter.add(new TopicChunk(encoding, decoded.bytes.size(), decoded.count, decoded::read));
        }
        if (failing != null) {
            decoderFailed = true;
            sorter.add(new TopicChunk(encoding, 1, 1, failing));
        }
        return decoded.count;
    }

    /** Reading a header also makes it let go of the whole fetch that it came in. */
    private static long heapBytes(ConsumerRecord<byte[], byte[]> record) {
        long bytes = RECORD_OVERHEAD + lengthOf(record.key()) + lengthOf(record.value());
        for (Header header : record.headers().toArray()) {
            bytes += HEADER_OVERHEAD + header.key().length() + lengthOf(header.value());
        }
        return bytes;
    }

    private static long lengthOf(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length;
    }
}
