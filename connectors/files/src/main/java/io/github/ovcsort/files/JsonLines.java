package io.github.ovcsort.files;

import io.github.ovcsort.files.internal.bind.JsonBinding;
import io.github.ovcsort.files.internal.flow.Decoder;
import io.github.ovcsort.files.internal.flow.Encoder;
import io.github.ovcsort.files.internal.flow.Encoding;
import io.github.ovcsort.files.internal.flow.Writing;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.internal.bytes.Texts;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.Supplier;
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
        return new Decoder<>(
                options.layout,
                name -> Format.JSONL,
                rows -> JsonBinding.binder(rows, type, options.mapper(), options.rules));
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
        return () -> JsonBinding.encoder(name, options.layout, options.mapper(), options.rules);
    }
}
