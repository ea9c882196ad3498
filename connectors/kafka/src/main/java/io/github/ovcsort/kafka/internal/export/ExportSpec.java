package io.github.ovcsort.kafka.internal.export;

import static java.util.Objects.requireNonNullElse;

import io.github.ovcsort.Codec;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.internal.manifest.Arrangement;
import io.github.ovcsort.kafka.internal.manifest.FieldRules;
import io.github.ovcsort.kafka.internal.manifest.Manifest;
import io.github.ovcsort.kafka.internal.manifest.ManifestNames;
import io.github.ovcsort.kafka.internal.publish.Destination;
import io.github.ovcsort.kafka.internal.publish.Periods;
import io.github.ovcsort.kafka.internal.schema.SchemaSource;
import io.github.ovcsort.kafka.internal.snapshot.Selection;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Everything that a user has asked of an export. It is changed only inside {@link #with}. */
public final class ExportSpec {
    /** Where notices go unless the user has a listener. */
    public static final Consumer<String> LOG = Wording.inJava(ExportSpec::log);

    public final Selection selection;
    public RecordOrder order = RecordOrder.TIMESTAMP;
    public List<String> fields = List.of();
    public KeyRules rules = KeyRules.DEFAULTS;
    public boolean latestPerKey;
    public boolean keepTombstones;
    public boolean valuesOnly;
    public Codec.@Nullable Decoder<String> decoder;
    public @Nullable SchemaSource schemas;
    public @Nullable Path deadLetters;
    public @Nullable ChronoUnit partitionBy;
    public boolean parquet;
    public boolean truncateToMicros;
    public @Nullable Path resumeIn;
    public SortOptions options = SortOptions.defaults();
    public SnapshotReader.OffsetListener onRead = (passed, total) -> {};
    public Consumer<String> notices = LOG;

    public ExportSpec(Selection selection) {
        this.selection = selection;
    }

    /** A copy with a change. */
    public ExportSpec with(Consumer<ExportSpec> change) {
        ExportSpec copy = new ExportSpec(selection);
        copy.order = order;
        copy.fields = fields;
        copy.rules = rules;
        copy.latestPerKey = latestPerKey;
        copy.keepTombstones = keepTombstones;
        copy.valuesOnly = valuesOnly;
        copy.decoder = decoder;
        copy.schemas = schemas;
        copy.deadLetters = deadLetters;
        copy.partitionBy = partitionBy;
        copy.parquet = parquet;
        copy.truncateToMicros = truncateToMicros;
        copy.resumeIn = resumeIn;
        copy.options = options;
        copy.onRead = onRead;
        copy.notices = notices;
        change.accept(copy);
        return copy;
    }

    /** A copy with the format that the file's name asks for. */
    public ExportSpec forFile(Path output) {
        return with(copy -> copy.parquet = ManifestNames.isParquet(output));
    }

    public boolean decodes() {
        return decoder != null || schemas != null;
    }

    /** Whether {@link LatestPerKey} keeps deletions. An increment always does, or its reader would never learn of them. */
    boolean keepsTombstones() {
        return latestPerKey && (keepTombstones || selection.after() != null);
    }

    /** Null unless the export is split. */
    @Nullable
    Periods periods() {
        return partitionBy == null
                ? null
                : new Periods(partitionBy, requireNonNullElse(rules.zone(), ZoneId.of("UTC")));
    }

    /** The columns of the chain that this export goes on with, if it has any. */
    @Nullable
    String earlierColumns() {
        Manifest after = selection.after();
        return after == null ? null : after.columns();
    }

    Arrangement arrangement() {
        Periods periods = periods();
        return new Arrangement(
                order.name().toLowerCase(Locale.ROOT),
                fields,
                order == RecordOrder.FIELDS ? FieldRules.of(rules) : FieldRules.NONE,
                latestPerKey,
                keepsTombstones(),
                valuesOnly,
                decodes(),
                parquet ? Arrangement.PARQUET : Arrangement.LINES,
                periods == null ? null : periods.unitName(),
                periods == null ? null : periods.zone().getId());
    }

    Destination destination() {
        return new Destination(
                arrangement(), periods(), deadLetters, selection.after(), Output.threadsFor(options), notices);
    }

    /** Whether the winners of {@link LatestPerKey} can be written as they come. */
    boolean writesLatestDirectly() {
        return latestPerKey
                && order == RecordOrder.KEY
                && schemas == null
                && deadLetters == null
                && partitionBy == null
                && !parquet;
    }

    private static void log(String notice) {
        System.getLogger("io.github.ovcsort.kafka").log(System.Logger.Level.WARNING, notice);
    }
}
