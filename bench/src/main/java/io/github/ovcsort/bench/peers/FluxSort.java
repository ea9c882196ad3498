package io.github.ovcsort.bench.peers;

import io.github.ovcsort.bench.lines.StringLines;
import java.nio.file.Path;
import reactor.core.publisher.Flux;

/** Reactor's own sort, which holds every line in the heap. */
public final class FluxSort {
    private FluxSort() {}

    public static void main(String[] args) {
        StringLines.sort(Path.of(args[0]), Flux::sort);
    }
}
