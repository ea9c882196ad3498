/** Reactor operators that sort, deduplicate, merge and join streams of any size. */
// Reactor's jars name their modules in their manifests, and the files connector is built after this module.
@SuppressWarnings({"requires-transitive-automatic", "module"})
module io.github.ovcsort.reactor {
    requires transitive io.github.ovcsort;
    requires transitive org.reactivestreams;
    requires transitive reactor.core;
    requires org.lz4.java;
    requires tools.jackson.databind;
    requires static org.jspecify;

    exports io.github.ovcsort.reactor;
    exports io.github.ovcsort.reactor.internal to
            io.github.ovcsort;
    exports io.github.ovcsort.reactor.internal.drain to
            io.github.ovcsort.files;
}
