/** The sort engine and its blocking API. The internal packages are open to the library's other modules only. */
@SuppressWarnings("module") // Those modules are built after this one.
module io.github.ovcsort {
    requires jdk.unsupported;
    requires static com.google.common;
    requires static com.google.errorprone.annotations;
    requires static com.google.gson;
    requires static com.google.protobuf;
    requires static kotlin.stdlib;
    requires static micrometer.core;
    requires static org.apache.avro;
    requires static org.jspecify;
    requires static org.lz4.java;
    requires static spring.core;
    requires static tools.jackson.databind;

    exports io.github.ovcsort;
    exports io.github.ovcsort.error;
    exports io.github.ovcsort.metrics;
    exports io.github.ovcsort.internal.bytes to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.cli,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.codec to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.codec.library to
            io.github.ovcsort.reactor,
            io.github.ovcsort.kafka;
    exports io.github.ovcsort.internal.codec.value to
            io.github.ovcsort.reactor,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.element to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.records to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.sorter to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.config to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.checkpoint to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.task to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.facade to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.spool to
            io.github.ovcsort.files;
    exports io.github.ovcsort.internal.held to
            io.github.ovcsort.reactor;
    exports io.github.ovcsort.internal.join to
            io.github.ovcsort.reactor;
    exports io.github.ovcsort.internal.pages to
            io.github.ovcsort.reactor;
    exports io.github.ovcsort.internal.store to
            io.github.ovcsort.reactor;
    exports io.github.ovcsort.internal.group to
            io.github.ovcsort.reactor;
    exports io.github.ovcsort.internal.key to
            io.github.ovcsort.reactor,
            io.github.ovcsort.files,
            io.github.ovcsort.kafka,
            io.github.ovcsort.spark;
    exports io.github.ovcsort.internal.memory to
            io.github.ovcsort.reactor;
    exports io.github.ovcsort.internal.tree to
            io.github.ovcsort.reactor;
}
