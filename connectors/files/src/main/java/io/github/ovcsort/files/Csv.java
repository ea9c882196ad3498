package io.github.ovcsort.files;

import io.github.ovcsort.files.internal.bind.CsvBinder;
import io.github.ovcsort.files.internal.bind.CsvEncoder;
import io.github.ovcsort.files.internal.bridge.ReadingFlux;
import io.github.ovcsort.files.internal.flow.RowCursor;
import io.github.ovcsort.files.internal.flow.Writing;
import io.github.ovcsort.files.internal.io.Source;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.files.internal.table.RowReader;
import java.nio.file.Path;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.ObjectMapper;

/**
 * CSV and TSV, packed or not, bound through Jackson. Nothing blocks. The {@linkplain io.github.ovcsort.files package}
 * states order, demand, threads, discarding and errors.
 */
public final class Csv {
    private Csv() {}

    /**
     * Reads rows into {@code type}, matching the header's names to its properties in any letter case. An empty cell is
     * null, and a pair of quotes an empty string. A list or an array takes the values by position.
     */
    public static <T> Flux<T> read(Path file, Class<T> type) {
        return read(file, type, FileOptions.defaults());
    }

    /** As {@link #read(Path, Class)}, with options. Without a header, values go to properties by position. */
    public static <T> Flux<T> read(Path file, Class<T> type, FileOptions options) {
        Source source = Source.of(file);
        FileLayout layout = options.layout.with(copy -> {
            copy.keepsQuotedRows = true;
            copy.decimalComma = options.rules.decimalMark() == KeyRules.DecimalMark.COMMA;
        });
        return new ReadingFlux<>(() -> RowCursor.on(
                RowReader.open(source, layout.columnFormatOf(source.name()), layout),
                rows -> new CsvBinder<>(
                        (CsvReader) rows, type, options.mapper(), layout.escapeFormulas, options.rules)));
    }

    /**
     * Writes a header from the first element's properties and a row for each element, and gives their count once the
     * file is published. After an error or a cancel the file is as it was. Text that a spreadsheet would run is
     * {@linkplain FileOptions#escapeFormulas escaped}.
     */
    public static Mono<Long> write(Publisher<?> elements, Path file) {
        return write(elements, file, FileOptions.defaults());
    }

    /** As {@link #write(Publisher, Path)}, with options such as {@link FileOptions#keepFormulas}. */
    public static Mono<Long> write(Publisher<?> elements, Path file, FileOptions options) {
        ObjectMapper mapper = CsvEncoder.mapperFrom(options.mapper(), options.rules);
        return Writing.<Object>to(
                file,
                options.layout.notices,
                elements,
                () -> new CsvEncoder<>(file, options.layout, mapper, options.rules));
    }
}
