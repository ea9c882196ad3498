package io.github.ovcsort.bench.lines;

import io.github.ovcsort.bench.harness.Command;
import io.github.ovcsort.files.Lines;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/**
 * How every contender that sorts a {@code Flux<String>} reads and writes its lines: with the files connector. It would
 * sync a named file, which no peer does, so the output file is opened as standard output.
 */
public final class StringLines {
    private static final List<String> REDIRECT =
            List.of("bash", "-c", "exec \"${@:1:$#-1}\" > \"${@: -1}\"", "redirect");

    private StringLines() {}

    /** Makes a program that writes to standard output take the output file as one more argument. */
    public static Command redirected(Command program) {
        return scratch ->
                Stream.concat(REDIRECT.stream(), program.in(scratch).stream()).toList();
    }

    /** Returns once all the lines are written. */
    public static void sort(Path input, Function<Flux<String>, Flux<String>> sort) {
        Lines.write(Lines.read(input).transform(sort), Path.of("/dev/stdout")).block();
    }
}
