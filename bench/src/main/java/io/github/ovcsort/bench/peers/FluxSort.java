package io.github.ovcsort.bench.peers;

import io.github.ovcsort.bench.lines.StringLines;
import java.io.IOException;
import java.nio.file.Path;

/** Reactor's own sort, which holds every line in the heap. */
public final class FluxSort {
    private FluxSort() {}

    public static void main(String[] args) throws IOException {
        StringLines.write(StringLines.read(Path.of(args[0])).sort(), Path.of(args[1]));
    }
}
