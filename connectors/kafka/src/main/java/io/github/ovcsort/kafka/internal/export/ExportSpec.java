package io.github.ovcsort.kafka.internal.export;

import io.github.ovcsort.Codec;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.internal.schema.SchemaSource;
import io.github.ovcsort.kafka.internal.snapshot.Selection;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Everything that a user has asked of an export. It is changed only inside {@link #with}. */
public final class ExportSpec {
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
    public Consumer<String> notices = Wording.inJava(ExportSpec::log);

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
        return with(copy ->
                copy.parquet = output.toString().toLowerCase(Locale.ROOT).endsWith(".parquet"));
    }

    public boolean decodes() {
        return decoder != null || schemas != null;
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
