package io.github.ovcsort.files;

import io.github.ovcsort.files.internal.bind.JsonBinding;
import io.github.ovcsort.files.internal.bridge.ReadingFlux;
import io.github.ovcsort.files.internal.flow.RowCursor;
import io.github.ovcsort.files.internal.flow.Writing;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.Source;
import io.github.ovcsort.files.internal.table.RowReader;
import java.nio.file.Path;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * JSON Lines, packed or not, bound through Jackson. Nothing blocks. The {@linkplain io.github.ovcsort.files package}
 * states order, demand, threads, discarding and errors.
 */
public final class JsonLines {
    private JsonLines() {}

    /** Reads each line that is not blank into {@code type}. Each subscription opens the file anew. */
    public static <T> Flux<T> read(Path file, Class<T> type) {
        return read(file, type, FileOptions.defaults());
    }

    /** As {@link #read(Path, Class)}, with options. */
    public static <T> Flux<T> read(Path file, Class<T> type, FileOptions options) {
        Source source = Source.of(file);
        return new ReadingFlux<>(() -> RowCursor.on(
                RowReader.open(source, Format.JSONL, options.layout),
                rows -> JsonBinding.binder(rows, type, options.mapper(), options.rules)));
    }

    /**
     * Writes a line for each element, and gives their count once the file is published. After an error or a cancel the
     * file is as it was.
     */
    public static Mono<Long> write(Publisher<?> elements, Path file) {
        return write(elements, file, FileOptions.defaults());
    }

    /** As {@link #write(Publisher, Path)}, with options. */
    public static Mono<Long> write(Publisher<?> elements, Path file, FileOptions options) {
        return Writing.<Object>to(
                file,
                options.layout.notices,
                elements,
                () -> JsonBinding.encoder(file, options.layout, options.mapper(), options.rules));
    }
}
