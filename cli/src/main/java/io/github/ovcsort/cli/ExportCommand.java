package io.github.ovcsort.cli;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.files.FileSort;
import io.github.ovcsort.files.InvalidValues;
import io.github.ovcsort.kafka.TopicExport;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** {@code export}. Declaring its flags loads none of Kafka's classes. */
final class ExportCommand implements Subcommand {
    private enum By {
        TIMESTAMP,
        KEY
    }

    private final Flags flags;
    private final TopicFlags topic;
    private final Flag<Path> output;
    private final Flag<By> by;
    private final Flag<Boolean> latestPerKey;
    private final Flag<Boolean> valuesOnly;
    private final Flag<List<String>> fields;
    private final KeyFlags keys;
    private final MemoryFlags memory;

    ExportCommand(Flags flags) {
        this.flags = flags;
        flags.describe(
                "Writes a Kafka topic, as it stands now, to sorted JSON Lines.",
                """
                KEY  = FIELD[:text|number|time][:desc][:nulls-first][:ignore-case], a name or a JSON Pointer
                TIME = 2026-03-01, 2026-03-01T09:30, 2026-03-01T09:30Z, or epoch milliseconds
                """,
                "  ovc-sort export --bootstrap-server kafka:9092 --topic orders --latest-per-key -o orders.jsonl");
        topic = new TopicFlags(flags);
        output = flags.output("Gets OUT.manifest.json beside it. Gzipped for .gz.");
        latestPerKey = flags.toggle("Only each key's latest record, unless it is a tombstone.", "--latest-per-key");
        valuesOnly = flags.toggle("Each value alone on its line.", "--values-only");
        by = flags.choice(By.class, "The order. By timestamp by default.", "--by");
        keys = new KeyFlags(flags);
        // The other commands' -k has the whole row for its default.
        flags.spec().remove(flags.spec().findOption("-k"));
        fields = flags.values(
                String.class, "KEY", "Order by a field of the JSON value. Repeat it to break ties.", "-k", "--key");
        memory = new MemoryFlags(flags);
    }

    @Override
    public void run(Console console) {
        long start = System.nanoTime();
        // This refuses what the other commands refuse of the flags that they share.
        keys.applyTo(FileSort.of());
        String zoneId = valueOf("--zone");
        TopicExport export =
                inOrder(TopicExport.of(topic.toSnapshot(zoneId == null ? ZoneOffset.UTC : ZoneId.of(zoneId))));
        export = zoneId == null ? export : export.zone(ZoneId.of(zoneId));
        export = latestPerKey.isOn() ? export.latestPerKey() : export;
        export = valuesOnly.isOn() ? export.valuesOnly() : export;

        List<SortStats> sorts = new CopyOnWriteArrayList<>();
        SortOptions options = memory.options().onFinish(sorts::add);
        if (console.showsProgress()) {
            options = options.onProgress(console::showWriting);
            export = export.onRead((done, total) -> console.showRows("Reading", done, total));
        }
        export = export.options(options).onNotice(console::say);
        Path path = output.or(InputFlags.STANDARD);
        if (path.equals(InputFlags.STANDARD)) {
            export.writeTo(console.output());
        } else {
            export.writeTo(path);
        }

        if (memory.wantsStats()) {
            sorts.forEach(sort -> console.say(Statistics.describe(sort.recordsOut(), sort, System.nanoTime() - start)));
        }
    }

    private TopicExport inOrder(TopicExport export) {
        List<String> named = fields.or(List.of());
        if (named.isEmpty()) {
            return by.get() == By.KEY ? export.byKey() : export;
        }
        if (by.get() != null) {
            throw new IllegalArgumentException("--by and -k each give the order. Pass one of them.");
        }
        InvalidValues invalid = valueOf("--invalid");
        String pattern = valueOf("--time-format");
        export = invalid == null ? export : export.invalid(invalid);
        export = pattern == null ? export : export.timeFormat(pattern);
        export = Boolean.TRUE.equals(valueOf("--decimal-comma")) ? export.decimalComma() : export;
        export = Boolean.TRUE.equals(valueOf("--decimal-point")) ? export.decimalPoint() : export;
        return export.by(named.toArray(new String[0]));
    }

    @SuppressWarnings("TypeParameterUnusedInFormals") // As picocli gives it.
    private <T> @Nullable T valueOf(String keyFlag) {
        return flags.spec().findOption(keyFlag).getValue();
    }
}
