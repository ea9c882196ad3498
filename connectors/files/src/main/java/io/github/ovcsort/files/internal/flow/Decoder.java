package io.github.ovcsort.files.internal.flow;

import static java.util.Objects.requireNonNull;

import io.github.ovcsort.files.internal.bridge.ReadingFlux;
import io.github.ovcsort.files.internal.io.Compression;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.IoErrors;
import io.github.ovcsort.files.internal.io.Peekable;
import io.github.ovcsort.files.internal.io.Starved;
import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/**
 * Turns bytes into one element for each row. The scanners are those of the file jobs. They pull from a {@link Feed}, and are
 * called again whenever that has starved and been given more.
 *
 * @param formats gives the format for the input's name
 * @param binders is asked once the top has been read, for what makes an element of the reader's current row
 */
public record Decoder<T>(
        FileLayout layout, Function<String, Format> formats, Function<RowReader, Supplier<T>> binders) {
    private static final int BLOCK = 64 * Sizes.KIB;

    /** Runs on the threads of the source and of the subscriber. */
    public Flux<T> decode(Publisher<ByteBuffer> bytes) {
        return decode(requireNonNull(bytes, "bytes"), "the input", false);
    }

    /** Decodes a file's blocks, on a thread that may wait for them. */
    public Flux<T> read(Path file) {
        String name = Texts.escape(file.toString());
        Flux<ByteBuffer> blocks = Flux.using(() -> Files.newByteChannel(file), Decoder::blocksOf)
                .onErrorMap(IOException.class, e -> IoErrors.reading(name, e));
        return decode(blocks, name, true);
    }

    private static Flux<ByteBuffer> blocksOf(ReadableByteChannel channel) {
        ByteBuffer block = ByteBuffer.allocate(BLOCK);
        return Flux.generate(sink -> {
            try {
                if (channel.read(block.clear()) < 0) {
                    sink.complete();
                } else {
                    sink.next(block.flip());
                }
            } catch (IOException e) {
                sink.error(e);
            }
        });
    }

    private Flux<T> decode(Publisher<ByteBuffer> bytes, String name, boolean blocks) {
        return new ReadingFlux<>(blocks, reader -> {
            Feed feed = new Feed(reader);
            Decoding decoding = new Decoding(feed, name);
            feed.subscribeTo(bytes);
            return decoding;
        });
    }

    /** One subscription. Each layer is set up once the first bytes of the one below it have come. */
    private final class Decoding implements ReadingFlux.Cursor<T> {
        private final Feed feed;
        private final String name;
        private final Format format;
        private final Peekable stored;
        private @Nullable Peekable unpacked;
        private @Nullable RowReader rows;
        private @Nullable Supplier<T> binder;
        private boolean starved;

        Decoding(Feed feed, String name) {
            this.feed = feed;
            this.name = name;
            this.format = formats.apply(name);
            this.stored = new Peekable(feed);
        }

        @Override
        public @Nullable T next() {
            starved = false;
            try {
                rows = rows == null ? open() : rows;
                if (binder == null) {
                    rows.readTop();
                    binder = binders.apply(rows);
                }
                return rows.next(binder);
            } catch (Starved e) {
                starved = true;
                feed.requestMore();
                return null;
            }
        }

        private RowReader open() {
            try {
                unpacked = unpacked == null ? Compression.unpack(stored) : unpacked;
                return RowReader.of(name, format, TextInput.of(unpacked, layout.encoding, false), layout.forOneRun());
            } catch (IOException e) {
                throw IoErrors.reading(name, e);
            }
        }

        @Override
        public boolean isWaiting() {
            return starved;
        }

        @Override
        public void close() {
            RowReader.close(unpacked == null ? stored : unpacked);
        }
    }
}
