package io.github.ovcsort.files;

import io.github.ovcsort.files.internal.bind.CsvBinder;
import io.github.ovcsort.files.internal.bind.CsvEncoder;
import io.github.ovcsort.files.internal.flow.Decoder;
import io.github.ovcsort.files.internal.flow.Encoder;
import io.github.ovcsort.files.internal.flow.Encoding;
import io.github.ovcsort.files.internal.flow.Writing;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.internal.bytes.Texts;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Supplier;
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
     * Reads rows into {@code type}, matching the header's names to its properties: {@code customerId} takes {@code customer_id}
     * or {@code Customer ID}, and a nested one {@code left.id}. An empty cell is null, and a pair of quotes an empty string.
     * A nested object with only empty cells is null. A list or an array takes the values by position.
     */
    public static <T> Flux<T> read(Path file, Class<T> type) {
        return read(file, type, FileOptions.defaults());
    }

    /** As {@link #read(Path, Class)}, with options. Without a header, values go to properties by position. */
    public static <T> Flux<T> read(Path file, Class<T> type, FileOptions options) {
        return decoder(type, options).read(file);
    }

    /** As {@link #read(Path, Class)}, for bytes that may be cut into buffers anywhere. It uses no thread of its own, and keeps no buffer. */
    public static <T> Flux<T> decode(Publisher<ByteBuffer> bytes, Class<T> type) {
        return decode(bytes, type, FileOptions.defaults());
    }

    /** As {@link #decode(Publisher, Class)}, with options. */
    public static <T> Flux<T> decode(Publisher<ByteBuffer> bytes, Class<T> type, FileOptions options) {
        return decoder(type, options).decode(bytes);
    }

    private static <T> Decoder<T> decoder(Class<T> type, FileOptions options) {
        FileLayout layout = options.layout.with(copy -> {
            copy.keepsQuotedRows = true;
            copy.decimalComma = options.rules.decimalMark() == KeyRules.DecimalMark.COMMA;
        });
        return new Decoder<>(
                layout,
                layout::columnFormatOf,
                rows -> new CsvBinder<>(
                        (CsvReader) rows, type, options.mapper(), layout.escapeFormulas, options.rules));
    }

    /**
     * Writes a header from the first element's properties and a row for each element, and gives their count once the
     * file is published. After an error or a cancel the file is as it was. Text that a spreadsheet would run is
     * {@linkplain FileOptions#escapeFormulas escaped}.
     *
     * <p>Nested records, {@code Joined} and {@code Map.Entry} are flattened into columns such as {@code left.id}. If a side of the
     * first pair is null, up to 10,000 rows or a million characters wait for one that shows its columns. Beyond that it takes
     * {@link FileOptions#header(Class)}.
     */
    public static Mono<Long> write(Publisher<?> elements, Path file) {
        return write(elements, file, FileOptions.defaults());
    }

    /** As {@link #write(Publisher, Path)}, with options such as {@link FileOptions#keepFormulas}. */
    public static Mono<Long> write(Publisher<?> elements, Path file, FileOptions options) {
        return Writing.to(file, options.layout.notices, elements, encoders(Texts.escape(file.toString()), options));
    }

    /** The bytes that {@link #write(Publisher, Path)} would store, in buffers that are the subscriber's to keep. */
    public static Flux<ByteBuffer> encode(Publisher<?> elements) {
        return encode(elements, FileOptions.defaults());
    }

    /** As {@link #encode(Publisher)}, with options. */
    public static Flux<ByteBuffer> encode(Publisher<?> elements, FileOptions options) {
        return Encoding.of(elements, encoders(Encoding.NAME, options));
    }

    static Supplier<Encoder<Object>> encoders(String name, FileOptions options) {
        ObjectMapper mapper = CsvEncoder.mapperFrom(options.mapper(), options.rules);
        return () -> new CsvEncoder<>(name, options.layout, mapper, options.rules);
    }
}
