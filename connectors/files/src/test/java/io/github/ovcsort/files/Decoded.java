package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.error.FileException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import reactor.core.publisher.Flux;

/** All that a reader has given: its elements, its bad rows, its notices and its error, as text. */
record Decoded(List<String> elements, List<String> badRows, List<String> notices, String error) {
    /** {@code name} is the input's, which is left out of the messages. */
    static Decoded of(String name, FileOptions options, boolean takesBadRows, Function<FileOptions, Flux<?>> reader) {
        List<String> elements = new ArrayList<>();
        List<String> badRows = new ArrayList<>();
        List<String> notices = new ArrayList<>();
        options = options.onNotice(notice -> notices.add(notice.replace(name, "")));
        if (takesBadRows) {
            options = options.onBadRow(row -> badRows.add(
                    row.line() + ":" + row.text() + ":" + row.reason().replace(name, "")));
        }
        try {
            reader.apply(options)
                    .doOnNext(element -> elements.add(element.toString()))
                    .blockLast(PATIENCE);
            return new Decoded(elements, badRows, notices, "");
        } catch (FileException e) {
            return new Decoded(elements, badRows, notices, e.getMessage().replace(name, ""));
        }
    }

    /** The bytes in pieces of some sizes. All pass through one buffer, which is spoiled once it has been handed over. */
    static Flux<ByteBuffer> cut(byte[] bytes, IntSupplier sizes) {
        ByteBuffer reused = ByteBuffer.allocate(bytes.length + 1);
        return Flux.generate(() -> 0, (from, sink) -> {
            if (from == bytes.length) {
                sink.complete();
                return from;
            }
            int size = Math.min(sizes.getAsInt(), bytes.length - from);
            sink.next(reused.clear()
                    .position(1)
                    .put(bytes, from, size)
                    .flip()
                    .position(1)
                    .asReadOnlyBuffer());
            Arrays.fill(reused.array(), 0, size + 1, (byte) '?');
            return from + size;
        });
    }

    static Flux<ByteBuffer> bytes(String text) {
        return Flux.just(ByteBuffer.wrap(text.getBytes(UTF_8)));
    }

    static String text(Flux<ByteBuffer> buffers) {
        return buffers.map(buffer -> UTF_8.decode(buffer).toString())
                .collect(Collectors.joining())
                .block(PATIENCE);
    }
}
