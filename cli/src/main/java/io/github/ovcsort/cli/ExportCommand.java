package io.github.ovcsort.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.cli.Flags.Flag;
import io.github.ovcsort.kafka.TopicExport;
import java.io.File;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** {@code export}. Declaring its flags loads none of Kafka's classes. */
final class ExportCommand implements Subcommand {
    private enum By {
        TIMESTAMP,
        KEY
    }

    private enum Period {
        DAY,
        HOUR
    }

    private final TopicFlags topic;
    private final Flag<Path> output;
    private final Flag<Period> partitionBy;
    private final Flag<String> registry;
    private final Flag<Path> schema;
    private final Flag<String> message;
    private final Flag<Path> deadLetters;
    private final Flag<Boolean> truncateToMicros;
    private final Flag<By> by;
    private final Flag<Boolean> latestPerKey;
    private final Flag<Boolean> keepTombstones;
    private final Flag<Boolean> valuesOnly;
    private final KeyFlags keys;
    private final MemoryFlags memory;
    private final ResumeFlag resume;

    ExportCommand(Flags flags) {
        flags.describe(
                "Writes a Kafka topic, as it stands now, to sorted JSON Lines or Parquet.",
                """
                KEY  = FIELD[:text|number|time][:desc][:nulls-first][:ignore-case], a name or a JSON Pointer
                TIME = 2026-03-01, 2026-03-01T09:30, 2026-03-01T09:30Z, or epoch milliseconds
                """,
                "  ovc-sort export --bootstrap-server kafka:9092 --topic orders --latest-per-key -o orders.jsonl");
        topic = new TopicFlags(flags);
        output = flags.output("Gets a manifest beside it. Parquet for .parquet, compressed for .gz and .zst.");
        partitionBy = flags.choice(Period.class, "With -o DIR/FILE, a DIR/dt=.../FILE for each.", "--partition-by");
        registry =
                flags.value(String.class, "URL", "Decode values by the schemas that they name.", "--schema-registry");
        schema = flags.value(Path.class, "FILE", "Decode bare values by an .avsc or a descriptor set.", "--schema");
        message = flags.value(String.class, "NAME", "The values' message in that descriptor set.", "--message");
        deadLetters = flags.value(Path.class, "FILE", "Gets the records that cannot be decoded.", "--dead-letter");
        truncateToMicros = flags.toggle("Parquet may drop the nanoseconds of times.", "--truncate-to-micros");
        latestPerKey = flags.toggle("Only each key's latest record, unless it is a tombstone.", "--latest-per-key");
        keepTombstones = flags.toggle("--latest-per-key keeps deletions, as with --after.", "--keep-tombstones");
        valuesOnly = flags.toggle("Each value alone on its line.", "--values-only");
        by = flags.choice(By.class, "The order. By timestamp by default.", "--by");
        keys = new KeyFlags(flags, "Order by a field of the JSON value. Repeat it to break ties.");
        memory = new MemoryFlags(flags);
        resume = new ResumeFlag(flags);
    }

    @Override
    public void run(Console console) {
        long start = System.nanoTime();
        if (by.get() != null && keys.keys().length > 0) {
            throw new IllegalArgumentException("--by and -k each give the order. Pass one of them.");
        }
        TopicExport export = keys.applyTo(TopicExport.of(topic.toSnapshot(keys.zone())));
        export = by.get() == By.KEY ? export.byKey() : export;
        export = latestPerKey.isOn() ? export.latestPerKey() : export;
        export = keepTombstones.isOn() ? export.keepTombstones() : export;
        export = valuesOnly.isOn() ? export.valuesOnly() : export;
        Period period = partitionBy.get();
        export =
                period == null ? export : export.partitionBy(period == Period.DAY ? ChronoUnit.DAYS : ChronoUnit.HOURS);
        export = decoding(export);
        if (resume.isGiven()) {
            export = export.resumeIn(resume.directory());
            memory.remarkOnSpillDirectories(console);
        }

        List<SortStats> sorts = new CopyOnWriteArrayList<>();
        SortOptions options = memory.options().onFinish(sorts::add);
        if (console.showsProgress()) {
            options = options.onProgress(console::showWriting);
            export = export.onRead((done, total) -> console.showRows("Reading", done, total));
        }
        export = export.options(options).onNotice(console.notices());
        File temporary = new File(System.getProperty("java.io.tmpdir"));
        if (!temporary.isDirectory() || !temporary.canWrite()) {
            // Snappy would print a stack trace there, ahead of the error that names the directory.
            System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
        }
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

    private TopicExport decoding(TopicExport export) {
        String url = registry.get();
        Path file = schema.get();
        String name = message.get();
        Path dead = deadLetters.get();
        if (url != null && file != null) {
            throw new IllegalArgumentException(
                    "--schema-registry is for values that name their schema, and --schema for bare ones. Pass one of them.");
        }
        if (name != null && file == null) {
            throw new IllegalArgumentException(
                    "--message names a message of a descriptor set. Pass --schema FILE too.");
        }
        if (InputFlags.STANDARD.equals(dead)) {
            throw new IllegalArgumentException(
                    "--dead-letter takes a file, and not standard output. Name one, or /dev/stderr.");
        }
        export = url == null ? export : export.schemaRegistry(urlOf(url));
        export = file == null ? export : name == null ? export.schema(file) : export.schema(file, name);
        export = truncateToMicros.isOn() ? export.truncateToMicros() : export;
        return dead == null ? export : export.deadLetters(dead);
    }

    /** The message does not quote it, since it may hold a password. */
    private static URI urlOf(String given) {
        try {
            return new URI(given.strip().replaceAll("\\s*,\\s*", ","));
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(
                    "--schema-registry is not a URL. Give https://HOST[:PORT], and put credentials in --command-config.");
        }
    }
}
