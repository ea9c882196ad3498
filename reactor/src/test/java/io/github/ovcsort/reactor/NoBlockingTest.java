package io.github.ovcsort.reactor;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import reactor.blockhound.BlockingOperationError;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class NoBlockingTest {
    @TempDir
    Path directory;

    @Test
    void callsToFilesAreCaught() {
        assertCaught(() -> Files.createDirectories(directory.resolve("new")));
        assertCaught(() -> Files.exists(directory));
    }

    @Test
    void callsToAFileChannelAreCaught() throws IOException {
        Path file = directory.resolve("file");
        try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE)) {
            assertCaught(() -> FileChannel.open(file));
            assertCaught(() -> channel.write(ByteBuffer.allocate(1), 0));
            assertCaught(() -> channel.read(ByteBuffer.allocate(1), 0));
        }
    }

    @Test
    void aBlockingCallFailsTheTestEvenIfItsErrorIsSwallowed() {
        callOn(Schedulers.parallel(), () -> Files.exists(directory))
                .onErrorComplete()
                .block();

        assertThatThrownBy(() -> new NoBlocking().afterEach(null)).hasCauseInstanceOf(BlockingOperationError.class);
    }

    @Test
    void aThreadThatMayBlockCanUseFiles() {
        assertThat(callOn(Schedulers.boundedElastic(), () -> Files.exists(directory))
                        .block())
                .isTrue();
    }

    private static void assertCaught(Callable<?> call) {
        assertThatThrownBy(() -> callOn(Schedulers.parallel(), call).block(Duration.ofMinutes(1)))
                .hasCauseInstanceOf(BlockingOperationError.class);
        assertThat(NoBlocking.takeCalls()).hasSize(1);
    }

    private static <T> Mono<T> callOn(Scheduler scheduler, Callable<T> call) {
        return Mono.fromCallable(call).subscribeOn(scheduler);
    }
}
