package io.github.ovcsort.reactor;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.internal.memory.Lease;
import io.github.ovcsort.internal.memory.Pipeline;
import io.github.ovcsort.internal.memory.Pool;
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

    @Test
    void threadsThatMustNotBlockCanEndTheirWaitsForPoolsAtOnce() {
        Callable<Long> waits = () -> {
            Pool pool = new Pool(100);
            for (int i = 0; i < 30_000; i++) {
                new Lease(pool, Duration.ofMinutes(1), Pipeline.NONE, 10, () -> {}).close();
            }
            return pool.peak();
        };

        assertThat(callOn(Schedulers.parallel(), waits)
                        .zipWith(callOn(Schedulers.parallel(), waits), Long::sum)
                        .block())
                .isEqualTo(20);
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
