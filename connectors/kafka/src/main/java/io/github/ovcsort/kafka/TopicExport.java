package io.github.ovcsort.kafka;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.Codec;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.InvalidValues;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.bridge.BlockingJob;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.value.KeyRules.Invalid;
import io.github.ovcsort.files.internal.key.value.TimeFormat;
import io.github.ovcsort.files.internal.scan.JsonScanner;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.export.Export;
import io.github.ovcsort.kafka.internal.export.ExportSpec;
import io.github.ovcsort.kafka.internal.export.RecordOrder;
import io.github.ovcsort.kafka.internal.schema.RegistryUrls;
import io.github.ovcsort.kafka.internal.schema.SchemaSource;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Writes a snapshot of any size to sorted JSON Lines or Parquet, within a memory budget. It is immutable and reusable.
 *
 * <pre>{@code
 * Mono<ExportManifest> done = TopicExport.of(TopicSnapshot.of(config, "orders"))
 *         .latestPerKey()
 *         .by("country", "total:number:desc")
 *         .to(Path.of("orders.jsonl"));
 * }</pre>
 *
 * <p><b>Order.</b> The last call of {@link #byTimestamp}, {@link #byKey} or {@link #by} decides. Ties go by partition
 * and then by offset, so two exports of the same data are the same bytes.
 *
 * <p><b>Threads.</b> {@link #to} does not block, and {@code writeTo} does. One thread polls the topic, as fast as the
 * sort takes its records, and calls the {@link #decoder} and the listeners of {@link #onRead} and {@link #onNotice}.
 * The sort's tasks, on the library's daemon threads, read the fields and make the lines. The decoder gets the records
 * as they were polled, or under {@link #latestPerKey} the winners in the order of their keys, and of several bad records
 * an error names the first in that order. Threads of {@code boundedElastic} may block on an export. If that scheduler
 * has been disposed, {@link #to} fails with a {@code RejectedExecutionException}.
 *
 * <p><b>Errors.</b> Trouble with the topic or with a record is a {@link TopicException}, and trouble with the output a
 * {@link FileException}. The sort's own failures are the other
 * {@link io.github.ovcsort.error.SortException}s. However an export ends, its consumer is closed and its memory and
 * spill files are released.
 */
public final class TopicExport {
    /** Hears how far the snapshot has been read. */
    @FunctionalInterface
    public interface ReadListener {
        /** Both count offsets, of which markers, aborted records and compaction's gaps take some. */
        void onRead(long done, long total);
    }

    private final ExportSpec spec;

    private TopicExport(ExportSpec spec) {
        this.spec = spec;
    }

    /** An export of every record, by timestamp. */
    public static TopicExport of(TopicSnapshot snapshot) {
        return new TopicExport(new ExportSpec(snapshot.selection));
    }

    /** Orders by the records' timestamps, as is the default. */
    public TopicExport byTimestamp() {
        return inOrder(RecordOrder.TIMESTAMP, List.of());
    }

    /** Orders by the bytes of the records' keys, which for UTF-8 is by code point. Records without a key come last. */
    public TopicExport byKey() {
        return inOrder(RecordOrder.KEY, List.of());
    }

    /**
     * Orders by fields of JSON values, each {@code FIELD[:text|number|time][:desc][:nulls-first][:ignore-case]}, where
     * a field is a name or a JSON Pointer. The fields of a tombstone and of an empty value are null. With a schema, a
     * field that is given no type here has the schema's.
     *
     * @throws IllegalArgumentException if there are none or more than 64, or one names no field
     */
    public TopicExport by(String... fields) {
        if (fields.length == 0 || fields.length > JsonScanner.MOST_PATHS) {
            throw new IllegalArgumentException(
                    "There are " + fields.length + " fields to order by. Name 1 to " + JsonScanner.MOST_PATHS + ".");
        }
        List.of(fields).forEach(ColumnKey::parse);
        return inOrder(RecordOrder.FIELDS, List.of(fields));
    }

    private TopicExport inOrder(RecordOrder order, List<String> fields) {
        return with(copy -> {
            copy.order = order;
            copy.fields = fields;
        });
    }

    /**
     * Keeps only the snapshot's latest record for each key, and none if that is a tombstone. Records without a key are
     * all kept. The latest has the highest offset within its partition, and the highest timestamp, then partition, among
     * such records of several partitions. An {@linkplain TopicSnapshot#after increment} keeps its tombstones. With {@link
     * TopicSnapshot#to}, it is a {@link TopicException} if compaction may have removed a value of that time.
     *
     * <p>This takes two sorts, unless it goes {@link #byKey} to one file of lines, with no schema or dead letters. Each gets half of the memory and of the spill limit,
     * and each reports to the listeners of the {@link #options}.
     */
    public TopicExport latestPerKey() {
        return with(copy -> copy.latestPerKey = true);
    }

    /**
     * Has {@link #latestPerKey} keep a key's latest record even if that is a tombstone. An increment always does. Under
     * {@link #valuesOnly}, which would not show its key, such a tombstone is a {@link TopicException}.
     */
    public TopicExport keepTombstones() {
        return with(copy -> copy.keepTombstones = true);
    }

    /**
     * Writes each value alone on its line, and {@code null} for a tombstone. JSON loses the line breaks between its
     * tokens, and other text one at its end. A value that is binary, or has several lines and is not JSON, is an error.
     */
    public TopicExport valuesOnly() {
        return with(copy -> copy.valuesOnly = true);
    }

    /**
     * Turns each value, such as one of Avro or Protobuf, into the JSON text that is ordered and written in its place. The
     * decoder is not given tombstones, gets one call at a time, on the polling thread, and may block. If it throws, that
     * is the cause of a {@link TopicException} that names the record, or makes it a {@linkplain #deadLetters dead letter}.
     */
    public TopicExport decoder(Codec.Decoder<String> decoder) {
        requireNonNull(decoder, "decoder");
        return decodedBy(decoder, null);
    }

    /**
     * Decodes values in Confluent's framing by the Avro, Protobuf or JSON schemas that they name. Credentials and TLS
     * settings come from the snapshot's configuration, under the names that Confluent's clients give them. The last call
     * of this, {@link #schema} or {@link #decoder} decides. The URL may be several with commas between them, which are
     * tried in turn.
     *
     * <p>Avro needs {@code org.apache.avro:avro}, and Protobuf {@code com.google.protobuf:protobuf-java}, with
     * {@code com.squareup.wire:wire-schema-jvm} where the registry answers in .proto text.
     */
    public TopicExport schemaRegistry(URI url) {
        return decodedBy(null, new SchemaSource.InRegistry(RegistryUrls.of(url)));
    }

    /**
     * Decodes bare values by an Avro schema, or by a Protobuf descriptor set in which one message is part of no other.
     * Each export reads the file anew.
     */
    public TopicExport schema(Path file) {
        return decodedBy(null, new SchemaSource.InFile(requireNonNull(file, "file"), null));
    }

    /** Decodes bare values as the named message of a Protobuf descriptor set. */
    public TopicExport schema(Path descriptorSet, String message) {
        return decodedBy(
                null,
                new SchemaSource.InFile(
                        requireNonNull(descriptorSet, "descriptorSet"), requireNonNull(message, "message")));
    }

    private TopicExport decodedBy(Codec.@Nullable Decoder<String> decoder, @Nullable SchemaSource schemas) {
        return with(copy -> {
            copy.decoder = decoder;
            copy.schemas = schemas;
        });
    }

    /**
     * Writes the records that cannot be decoded to this file, as JSON Lines in the full format, and goes on. It is
     * published with the export, even if it is empty, and the manifest counts them. A registry that does not answer, or
     * has none of the values' schemas, is still an error.
     */
    public TopicExport deadLetters(Path file) {
        requireNonNull(file, "file");
        return with(copy -> copy.deadLetters = file);
    }

    /**
     * Lets Parquet drop the nanoseconds of decoded times, since its readers take no more than microseconds. Otherwise a
     * value with such a time is an error, or a {@linkplain #deadLetters dead letter}. JSON Lines always keep them.
     */
    public TopicExport truncateToMicros() {
        return with(copy -> copy.truncateToMicros = true);
    }

    /**
     * Splits an export to {@code DIR/FILE} by the records' timestamps in the {@link #zone}, into {@code
     * DIR/dt=2026-03-01/FILE} or {@code DIR/dt=2026-03-01T09/FILE}. Each file is sorted, and one manifest in {@code DIR}
     * lists them all. Missing directories are made.
     *
     * @param unit {@code DAYS} or {@code HOURS}
     */
    public TopicExport partitionBy(ChronoUnit unit) {
        if (unit != ChronoUnit.DAYS && unit != ChronoUnit.HOURS) {
            throw new IllegalArgumentException("An export cannot be split by " + unit + ". Choose DAYS or HOURS.");
        }
        return with(copy -> copy.partitionBy = unit);
    }

    /**
     * Keeps finished runs in {@code directory}, in place of the spill directories, so that the same call goes on from
     * there after a kill, a cancel or an error, up to the end offsets of the first call. Success deletes them. The
     * client's configuration, the {@link #options} but for compression, and the paths to write to may differ the next
     * time. Another topic or other options are a {@link io.github.ovcsort.error.SortException} that names them, as is a
     * second export in the directory. A {@link #decoder} is told from another by some values that it is given again. A checkpoint that is damaged,
     * or from another release, is set aside with a notice.
     *
     * <p>With encryption, or with a stream or a pipe to write to, it fails with an {@link IllegalArgumentException}.
     */
    public TopicExport resumeIn(Path directory) {
        requireNonNull(directory, "directory");
        return with(copy -> copy.resumeIn = directory);
    }

    /** The budget, the spill directories and the listeners. The consumer's fetches lie outside the budget. */
    public TopicExport options(SortOptions options) {
        requireNonNull(options, "options");
        return with(copy -> copy.options = options);
    }

    /** In the fields' strings, numbers are written as {@code 1.234,5}. */
    public TopicExport decimalComma() {
        return with(copy -> copy.rules = spec.rules.with(DecimalMark.COMMA));
    }

    /** In the fields' strings, numbers are written as {@code 1,234.5}. */
    public TopicExport decimalPoint() {
        return with(copy -> copy.rules = spec.rules.with(DecimalMark.POINT));
    }

    /** The {@link java.time.format.DateTimeFormatter} pattern of the fields' times that are not ISO 8601. */
    public TopicExport timeFormat(String pattern) {
        return with(copy -> copy.rules = spec.rules.with(TimeFormat.of(pattern)));
    }

    /** The zone of the fields' times that have no offset, and of {@link #partitionBy}. UTC by default. */
    public TopicExport zone(ZoneId zone) {
        return with(copy -> copy.rules = spec.rules.with(requireNonNull(zone, "zone")));
    }

    /** What becomes of a field that is not of its type, and of a value that is not JSON. An error by default. */
    public TopicExport invalid(InvalidValues invalid) {
        return with(copy -> copy.rules = spec.rules.with(Invalid.valueOf(invalid.name())));
    }

    /** Hears the total, which compaction can raise, at the start and after each poll. It replaces an earlier listener. */
    public TopicExport onRead(ReadListener listener) {
        requireNonNull(listener, "listener");
        return with(copy -> copy.onRead = listener::onRead);
    }

    /**
     * Hears of what may not be meant, such as numbers that are ordered as text. The wording may change. It replaces the
     * default, a warning to the {@link System.Logger} {@code io.github.ovcsort.kafka}.
     */
    public TopicExport onNotice(Consumer<String> listener) {
        requireNonNull(listener, "listener");
        return with(copy -> copy.notices = Wording.inJava(listener));
    }

    /**
     * Exports anew for each subscriber, holding a thread of {@code boundedElastic}, and gives the manifest once the
     * file and its manifest are published. After an error or a cancel both are as they were. It is a {@link FileException} if
     * the export would share records with a chain in the same directory. A name that ends in
     * {@code .gz} or {@code .zst} is compressed. One that ends in {@code .parquet} is Parquet, which needs {@code
     * org.apache.parquet:parquet-hadoop} and half of the budget. A pipe or a device is written directly, with no manifest beside it.
     */
    public Mono<ExportManifest> to(Path output) {
        requireNonNull(output, "output");
        Mono<ExportManifest> job = BlockingJob.run(cancellation -> {
            Export export = new Export(spec.forFile(output));
            cancellation.onCancel(export::cancel);
            return new ExportManifest(export.writeTo(output));
        });
        return Mono.defer(() -> job.onErrorMap(TopicSnapshot.explainingDisposal()));
    }

    /** As {@link #to}, but blocks. */
    public ExportManifest writeTo(Path output) {
        return new ExportManifest(new Export(spec.forFile(output)).writeTo(output));
    }

    /**
     * Blocks until the lines are written to {@code output}, which is flushed and left open. No manifest is stored.
     * After an error it may have received some of the lines.
     */
    public ExportManifest writeTo(OutputStream output) {
        return new ExportManifest(new Export(spec).writeTo(requireNonNull(output, "output")));
    }

    private TopicExport with(Consumer<ExportSpec> change) {
        return new TopicExport(spec.with(change));
    }
}
