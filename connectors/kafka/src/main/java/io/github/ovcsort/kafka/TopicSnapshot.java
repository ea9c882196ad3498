package io.github.ovcsort.kafka;

import io.github.ovcsort.files.internal.bridge.ReadingFlux;
import io.github.ovcsort.kafka.error.TopicException;
import io.github.ovcsort.kafka.internal.client.ClientConfig;
import io.github.ovcsort.kafka.internal.export.ExportSpec;
import io.github.ovcsort.kafka.internal.snapshot.Selection;
import io.github.ovcsort.kafka.internal.snapshot.SnapshotReader;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The committed records that a topic holds at one moment. It is immutable and reusable: each subscription, and each
 * export, takes a snapshot of its own.
 *
 * <pre>{@code
 * TopicSnapshot.of(Map.of("bootstrap.servers", "kafka:9092"), "orders")
 *         .records()
 *         .transform(OvcSort.by(ConsumerRecord::timestamp));
 * }</pre>
 *
 * <p>It joins no group, commits nothing, creates no topic and resets no offset, whatever the configuration says.
 */
public final class TopicSnapshot {
    private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(24);

    final Selection selection;

    private TopicSnapshot(Selection selection) {
        this.selection = selection;
    }

    /**
     * The whole of a topic.
     *
     * @param config a Kafka consumer's settings, with at least {@code bootstrap.servers}. They are copied.
     */
    public static TopicSnapshot of(Map<String, ?> config, String topic) {
        if (topic.isBlank()) {
            throw new IllegalArgumentException("The topic's name is blank. Name a topic.");
        }
        return new TopicSnapshot(
                new Selection(new ClientConfig(config), topic, List.of(), null, null, null, DEFAULT_TIMEOUT));
    }

    /** Only these partitions. One that the topic lacks is a {@link TopicException}. */
    public TopicSnapshot partitions(int... partitions) {
        List<Integer> chosen =
                IntStream.of(partitions).sorted().distinct().boxed().toList();
        if (chosen.isEmpty() || chosen.get(0) < 0) {
            throw new IllegalArgumentException("The partitions are " + chosen + ". Name one or more, counting from 0.");
        }
        return new TopicSnapshot(selection.withPartitions(chosen));
    }

    /**
     * Only the records whose timestamp is this or later.
     *
     * @throws IllegalArgumentException if it is later than {@link #to}
     */
    public TopicSnapshot from(Instant time) {
        return new TopicSnapshot(selection.withTimes(firstMillisFrom(time), selection.to()));
    }

    /**
     * Only the records whose timestamp is before this. Timestamps may be in any order, so it still reads to the end.
     *
     * @throws IllegalArgumentException if it is earlier than {@link #from}
     */
    public TopicSnapshot to(Instant time) {
        return new TopicSnapshot(selection.withTimes(selection.from(), firstMillisFrom(time)));
    }

    /**
     * Only the records that have come since an earlier export, whatever their timestamps. It starts at that export's end
     * offsets, and a partition that the export lacks at offset 0. It is a {@link TopicException} if the topic has been
     * created anew since, has lost any of those offsets, has been cut back, or may have let a deletion expire.
     *
     * <p>It also has the records that the export left out by {@link #to}. One that {@link #from} would leave out of the
     * increment is an error, since no later increment could have it.
     */
    public TopicSnapshot after(ExportManifest earlier) {
        return new TopicSnapshot(selection.withAfter(earlier.manifest));
    }

    private static long firstMillisFrom(Instant time) {
        try {
            return time.plusMillis(1).minusNanos(1).toEpochMilli();
        } catch (ArithmeticException | DateTimeException beyondAnyTimestamp) {
            return time.isAfter(Instant.EPOCH) ? Long.MAX_VALUE : Long.MIN_VALUE;
        }
    }

    /**
     * The longest wait for the brokers, at the start and whenever reading makes no progress: by default 60 seconds. An
     * outage that is shorter goes unnoticed. Time without demand does not count.
     */
    public TopicSnapshot timeout(Duration timeout) {
        if (timeout.compareTo(Duration.ofMillis(1)) < 0 || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
            throw new IllegalArgumentException("The timeout is " + timeout + ". Set it between 1 ms and 24 days.");
        }
        return new TopicSnapshot(selection.withTimeout(timeout));
    }

    /**
     * Fixes each partition's last stable offset on subscription, emits the records below it, and completes. They are in
     * offset order within a partition, and in no order across partitions. Where a compacted partition shows a gap, it
     * reads on to the partition's present end, since a key's only record may now lie there.
     *
     * <p>Signals come on {@code boundedElastic}. Without demand it fetches nothing more and holds no thread. The
     * consumer is closed before the last signal, and promptly after a cancel. Then the one record that was next goes to
     * the discard hook, and the rest of its poll is dropped. Whatever keeps the snapshot from being whole is a
     * {@link TopicException}, which may follow some of the records.
     */
    public Flux<ConsumerRecord<byte[], byte[]>> records() {
        return Flux.defer(() -> {
            SnapshotReader reader = new SnapshotReader(selection, false, (passed, total) -> {}, ExportSpec.LOG);
            return new ReadingFlux<>(() -> reader)
                    .doFinally(signal -> reader.cancel())
                    .onErrorMap(explainingDisposal());
        });
    }

    /** Disposing a scheduler interrupts its threads, and the error that this causes would not say why. */
    static UnaryOperator<Throwable> explainingDisposal() {
        Scheduler scheduler = Schedulers.boundedElastic();
        return error -> scheduler.isDisposed() && !(error instanceof RejectedExecutionException)
                ? new RejectedExecutionException(
                        "The scheduler " + scheduler + " was disposed while a topic was being read or exported on it."
                                + " Dispose it after that work has ended.",
                        error)
                : error;
    }
}
