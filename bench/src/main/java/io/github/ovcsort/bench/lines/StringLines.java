package io.github.ovcsort.bench.lines;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import reactor.core.publisher.Flux;
import reactor.core.publisher.SynchronousSink;
import reactor.core.scheduler.Schedulers;

/** How every contender that sorts a {@code Flux<String>} reads and writes its lines. */
public final class StringLines {
    private StringLines() {}

    public static Flux<String> read(Path file) {
        return Flux.<String, LineReader>using(
                        () -> new LineReader(file), reader -> Flux.generate(sink -> emitNext(reader, sink)))
                .subscribeOn(Schedulers.boundedElastic());
    }

    /** Returns once all the lines are written. */
    public static void write(Flux<String> lines, Path file) throws IOException {
        try (OutputStream out = new BufferedOutputStream(new FileOutputStream(file.toFile()), 1 << 16)) {
            lines.doOnNext(line -> writeLine(line, out)).then().block();
        }
    }

    private static void emitNext(LineReader reader, SynchronousSink<String> sink) {
        try {
            if (reader.advance()) {
                sink.next(new String(reader.bytes(), reader.start(), reader.length(), UTF_8));
            } else {
                sink.complete();
            }
        } catch (IOException e) {
            sink.error(e);
        }
    }

    private static void writeLine(String line, OutputStream out) {
        try {
            out.write(line.getBytes(UTF_8));
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
