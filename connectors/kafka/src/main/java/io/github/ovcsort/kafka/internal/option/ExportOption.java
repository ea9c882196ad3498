package io.github.ovcsort.kafka.internal.option;

import io.github.ovcsort.files.internal.io.OptionName;

/** The options that an export has besides those of files. */
public final class ExportOption {
    public static final OptionName CLIENT_CONFIG =
            new OptionName("--command-config", "the config of TopicSnapshot.of()");
    public static final OptionName TOPIC = new OptionName("--topic", "the topic");
    public static final OptionName PARTITIONS = new OptionName("--partition", "partitions()");
    public static final OptionName FROM = new OptionName("--from", "TopicSnapshot.from()");
    public static final OptionName TO = new OptionName("--to", "TopicSnapshot.to()");
    public static final OptionName AFTER = new OptionName("--after", "after()");
    public static final OptionName EXPORT_ORDER = new OptionName("--by or --key", "by(), byKey() or byTimestamp()");
    public static final OptionName LATEST_PER_KEY = new OptionName("--latest-per-key", "latestPerKey()");
    public static final OptionName KEEP_TOMBSTONES = new OptionName("--keep-tombstones", "keepTombstones()");
    public static final OptionName VALUES_ONLY = new OptionName("--values-only", "valuesOnly()");
    public static final OptionName SCHEMA_REGISTRY = new OptionName("--schema-registry", "schemaRegistry()");
    public static final OptionName SCHEMA = new OptionName("--schema", "schema()");
    public static final OptionName MESSAGE = new OptionName("--message", "schema(file, message)");
    public static final OptionName DEAD_LETTERS = new OptionName("--dead-letter", "deadLetters()");
    public static final OptionName PARTITION_BY = new OptionName("--partition-by", "partitionBy()");
    public static final OptionName TRUNCATE_TO_MICROS = new OptionName("--truncate-to-micros", "truncateToMicros()");

    private ExportOption() {}
}
