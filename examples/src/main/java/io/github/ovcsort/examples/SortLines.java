package io.github.ovcsort.examples;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.FileOptions;
import io.github.ovcsort.files.Lines;
import io.github.ovcsort.reactor.OvcSort;
import java.nio.charset.Charset;
import java.nio.file.Path;
import reactor.core.publisher.Flux;

/** Sorts the lines of a file. The output appears only once it is whole, so it may be the input. */
final class SortLines {
    private SortLines() {}

    static void run(Path input, Path output, Charset charset, SortOptions options) {
        FileOptions text = FileOptions.defaults().encoding(charset);
        Flux<String> sorted = Lines.read(input, text).transform(OvcSort.by(line -> line, options));
        Lines.write(sorted, output, text).block();
    }
}
