package io.github.ovcsort.files;

import io.github.ovcsort.files.internal.bridge.ReadingFlux;
import io.github.ovcsort.files.internal.flow.RowCursor;
import io.github.ovcsort.files.internal.flow.TextEncoder;
import io.github.ovcsort.files.internal.flow.Writing;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.Source;
import io.github.ovcsort.files.internal.table.RowReader;
import java.nio.file.Path;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Lines of text, packed or not. Nothing blocks. The {@linkplain io.github.ovcsort.files package} states order, demand,
 * threads, discarding and errors.
 */
public final class Lines {
    private Lines() {}

    /** Reads lines that end in LF, CRLF or CR, without their ends. Each subscription opens the file anew. */
    public static Flux<String> read(Path file) {
        return read(file, FileOptions.defaults());
    }

    /** As {@link #read(Path)}, with options. */
    public static Flux<String> read(Path file, FileOptions options) {
        Source source = Source.of(file);
        return new ReadingFlux<>(() -> {
            RowReader reader = RowReader.open(source, Format.TEXT, options.layout);
            return new RowCursor<>(reader, reader::text);
        });
    }

    /**
     * Writes each string and a line feed, as UTF-8, and gives their count once the file is published. After an error or
     * a cancel the file is as it was. A string that would be read as several lines is an error.
     */
    public static Mono<Long> write(Publisher<String> lines, Path file) {
        return write(lines, file, FileOptions.defaults());
    }

    /** As {@link #write(Publisher, Path)}, with options. */
    public static Mono<Long> write(Publisher<String> lines, Path file, FileOptions options) {
        return Writing.to(
                file, options.layout.notices, lines, () -> TextEncoder.ofSingleLines(file, options.layout.encoding));
    }
}
