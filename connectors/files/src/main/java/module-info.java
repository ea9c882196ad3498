/** Reads, writes and sorts files of lines, CSV and JSON Lines. */
@SuppressWarnings("module") // The Kafka connector and the command are built after this module.
module io.github.ovcsort.files {
    requires transitive io.github.ovcsort.reactor;
    requires transitive tools.jackson.databind;
    requires static com.github.luben.zstd_jni;
    requires static org.jspecify;

    exports io.github.ovcsort.files;
    exports io.github.ovcsort.files.error;

    // The base, which the Kafka module shares.
    exports io.github.ovcsort.files.internal.bridge to
            io.github.ovcsort.kafka;
    exports io.github.ovcsort.files.internal.io to
            io.github.ovcsort.kafka,
            io.github.ovcsort.cli;
    exports io.github.ovcsort.files.internal.key to
            io.github.ovcsort.kafka;
    exports io.github.ovcsort.files.internal.key.syntax to
            io.github.ovcsort.kafka;
    exports io.github.ovcsort.files.internal.key.value to
            io.github.ovcsort.kafka;
    exports io.github.ovcsort.files.internal.resume to
            io.github.ovcsort.kafka;
    exports io.github.ovcsort.files.internal.scan to
            io.github.ovcsort.kafka;

    // The built-in codec copies a Row field by field.
    opens io.github.ovcsort.files to
            io.github.ovcsort;
}
