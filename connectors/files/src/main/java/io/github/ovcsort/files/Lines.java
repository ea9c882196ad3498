package io.github.ovcsort.files;

import io.github.ovcsort.files.internal.flow.Decoder;
import io.github.ovcsort.files.internal.flow.Encoder;
import io.github.ovcsort.files.internal.flow.Encoding;
import io.github.ovcsort.files.internal.flow.TextEncoder;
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
        return decoder(options).read(file);
    }

    /** As {@link #read(Path)}, for bytes that may be cut into buffers anywhere. It uses no thread of its own, and keeps no buffer. */
    public static Flux<String> decode(Publisher<ByteBuffer> bytes) {
        return decode(bytes, FileOptions.defaults());
    }

    /** As {@link #decode(Publisher)}, with options. */
    public static Flux<String> decode(Publisher<ByteBuffer> bytes, FileOptions options) {
        return decoder(options).decode(bytes);
    }

    private static Decoder<String> decoder(FileOptions options) {
        return new Decoder<>(options.layout, name -> Format.TEXT, rows -> rows::text);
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
        return Writing.to(file, options.layout.notices, lines, encoders(Texts.escape(file.toString()), options));
    }

    /** The bytes that {@link #write(Publisher, Path)} would store, in buffers that are the subscriber's to keep. */
    public static Flux<ByteBuffer> encode(Publisher<String> lines) {
        return encode(lines, FileOptions.defaults());
    }

    /** As {@link #encode(Publisher)}, with options. */
    public static Flux<ByteBuffer> encode(Publisher<String> lines, FileOptions options) {
        return Encoding.of(lines, encoders(Encoding.NAME, options));
    }

    private static Supplier<Encoder<String>> encoders(String name, FileOptions options) {
        return () -> TextEncoder.ofSingleLines(name, options.layout);
    }
}
