package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.blockhound.BlockHound;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

class NonBlockingTest {
    private static final String CHANNEL = "sun.nio.ch.FileChannelImpl";

    record Item(int id) {}

    @TempDir
    Path directory;

    @BeforeAll
    static void watchChannels() {
        BlockHound.install(builder -> builder.markAsBlocking(CHANNEL, "read", "(Ljava/nio/ByteBuffer;)I")
                .markAsBlocking(CHANNEL, "write", "(Ljava/nio/ByteBuffer;)I")
                .markAsBlocking(CHANNEL, "force", "(Z)V")
                .markAsBlocking(CHANNEL, "implCloseChannel", "()V"));
    }

    @Test
    void theWatchSeesFileAccess() {
        assertThatThrownBy(() ->
                        onEventLoop(() -> Mono.fromCallable(() -> Files.writeString(directory.resolve("a"), "a"))))
                .hasMessageContaining("Blocking call");
    }

    @Test
    void readingAndWritingNeverBlockTheirCaller() {
        Path csv = directory.resolve("a.csv");
        Path json = directory.resolve("a.jsonl.gz");
        Path lines = directory.resolve("a.txt");

        Long count = onEventLoop(() -> Csv.write(hop(Flux.range(0, 50_000).map(Item::new)), csv)
                .then(JsonLines.write(hop(Csv.read(csv, Item.class)), json))
                .then(Lines.write(hop(JsonLines.read(json, Item.class)).map(Item::toString), lines))
                .then(hop(Lines.read(lines)).take(40_000, false).count()));

        assertThat(count).isEqualTo(40_000);
    }

    private static <T> Flux<T> hop(Flux<T> elements) {
        return elements.publishOn(Schedulers.parallel());
    }

    private static <T> T onEventLoop(Supplier<Mono<T>> work) {
        return Mono.defer(work).subscribeOn(Schedulers.parallel()).block(PATIENCE);
    }

    @Test
    void decodingAndEncodingNeverBlock() {
        Flux<ByteBuffer> csv = Csv.encode(hop(Flux.range(0, 50_000).map(Item::new)));
        Flux<ByteBuffer> json = JsonLines.encode(hop(Csv.decode(hop(csv), Item.class)));
        Flux<ByteBuffer> lines = Lines.encode(JsonLines.decode(json, Item.class).map(Item::toString));

        assertThat(onEventLoop(() -> Lines.decode(lines).last())).isEqualTo("Item[id=49999]");
    }
}
