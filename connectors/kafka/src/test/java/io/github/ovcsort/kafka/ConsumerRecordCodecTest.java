package io.github.ovcsort.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.reactor.OvcSort;
import io.github.ovcsort.reactor.SortedFlux;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

@Timeout(120)
class ConsumerRecordCodecTest {
    record Order(String customer, long cents) {}

    /** As other clients' records are, which add a way to acknowledge them. */
    static final class Acknowledgeable extends ConsumerRecord<String, Order> {
        final Runnable acknowledgement;

        Acknowledgeable(long offset, Order order, Runnable acknowledgement) {
            super("orders", 0, offset, "k", order);
            this.acknowledgement = acknowledgement;
        }
    }

    static final class FailureHeader extends RecordHeader {
        FailureHeader() {
            super("failure", new byte[] {7});
        }
    }

    @Test
    void everyFieldSurvivesASpill() {
        List<ConsumerRecord<String, Order>> records = IntStream.range(0, 6000)
                .mapToObj(ConsumerRecordCodecTest::record)
                .toList();
        AtomicReference<SortStats> stats = new AtomicReference<>();
        SortOptions options = SortOptions.defaults().memory("256KiB").onFinish(stats::set);

        List<ConsumerRecord<String, Order>> sorted = Flux.fromIterable(records)
                .transform(OvcSort.by(r -> r.timestamp(), options))
                .collectList()
                .block();

        assertThat(stats.get().runs()).isGreaterThan(1);
        assertThat(sorted)
                .map(ConsumerRecordCodecTest::fields)
                .isEqualTo(records.stream()
                        .sorted(Comparator.comparing(ConsumerRecord::timestamp))
                        .map(ConsumerRecordCodecTest::fields)
                        .toList());
    }

    private static ConsumerRecord<String, Order> record(int i) {
        RecordHeaders headers = new RecordHeaders();
        for (int header = 0; header < i % 4; header++) {
            headers.add("same", header == 1 ? null : new byte[] {(byte) i});
        }
        return new ConsumerRecord<>(
                "topic-" + i % 2,
                i % 3,
                i,
                i * 7919L % 1000 - 1,
                i % 2 == 0 ? TimestampType.CREATE_TIME : TimestampType.LOG_APPEND_TIME,
                i % 5 - 1,
                i % 7 - 1,
                i % 5 == 0 ? null : "k" + i,
                i % 7 == 0 ? null : new Order("c" + i, i),
                headers,
                i % 2 == 0 ? Optional.empty() : Optional.of(i),
                i % 3 == 0 ? Optional.empty() : Optional.of((short) i));
    }

    private static List<Object> fields(ConsumerRecord<?, ?> r) {
        return Arrays.asList(
                r.topic(),
                r.partition(),
                r.offset(),
                r.timestamp(),
                r.timestampType(),
                r.serializedKeySize(),
                r.serializedValueSize(),
                r.key(),
                r.value(),
                r.headers(),
                r.leaderEpoch(),
                r.deliveryCount());
    }

    @Test
    void aSnapshotSortsWithNoCodec() {
        Topic topic = Topic.create(2).add(0, 3, "a", "c").add(1, 1, null, "a").add(0, 2, "b", "b");

        StepVerifier.create(topic.snapshot()
                        .records()
                        .transform(OvcSort.by(ConsumerRecord::timestamp))
                        .map(record -> new String(record.value(), UTF_8)))
                .expectNext("a", "b", "c")
                .verifyComplete();
    }

    @Test
    void theRecordsOfAReceiverSpillFromABacklogAndTheirOffsetsStay() {
        Map<Integer, Long> uncommitted = new HashMap<>();
        Runnable commit = () -> {};
        // Like reactor-kafka's: a flag of its own, plain state that it shares with the consumer, and a way to commit.
        class Offset implements Runnable {
            final AtomicBoolean done = new AtomicBoolean();
            final Map<Integer, Long> batch = uncommitted;
            final Runnable event = commit;

            @Override
            public void run() {
                batch.merge(0, done.getAndSet(true) ? 0L : 1L, Long::sum);
                event.run();
            }
        }
        AtomicReference<SortStats> stats = new AtomicReference<>();

        Flux.range(0, 2_000)
                .map(n -> new Acknowledgeable(n, new Order("x".repeat(20_000), n), new Offset()))
                .transform(SortedFlux.<Acknowledgeable>reorderByTime(
                                record -> Instant.ofEpochMilli(record.offset()), Duration.ofDays(1))
                        .options(SortOptions.defaults().memory("1MiB").onFinish(stats::set)))
                .doOnNext(record -> record.acknowledgement.run())
                .blockLast();

        assertThat(uncommitted).containsEntry(0, 2_000L);
        assertThat(stats.get().spilledBytes()).isGreaterThan(38_000_000);
    }

    @Test
    void aSubclassCrossesASortOnceItsHandleGoesByReference() {
        Acknowledgeable record = new Acknowledgeable(7, new Order("ann", 1), () -> {});
        record.headers().add("trace", new byte[] {1});
        SortOptions options = SortOptions.defaults().byReference(Runnable.class);

        Acknowledgeable copy = Flux.just(record)
                .transform(OvcSort.by(Acknowledgeable::offset, options))
                .blockLast();

        assertThat(copy).isNotSameAs(record).hasToString(record.toString());
        assertThat(copy.acknowledgement).isSameAs(record.acknowledgement);
        assertThatThrownBy(() -> sort(record))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContainingAll("field acknowledgement", "byReference");
    }

    @Test
    void aHeaderOfAnyClassKeepsItsNameAndBytes() {
        ConsumerRecord<String, Order> record = record(0);
        record.headers().add(new FailureHeader()).add(new Header() {
            @Override
            public String key() {
                return "own";
            }

            @Override
            public byte[] value() {
                return null;
            }
        });

        assertThat(sort(record).headers())
                .containsExactly(new RecordHeader("failure", new byte[] {7}), new RecordHeader("own", null));
    }

    @Test
    void aValueWithoutACodecIsRefusedByItsField() {
        assertThatThrownBy(() -> sort(new ConsumerRecord<>("t", 0, 0, "k", new Thread())))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContaining("field value");
    }

    private static ConsumerRecord<?, ?> sort(ConsumerRecord<?, ?> record) {
        return Flux.just(record).transform(OvcSort.by(ConsumerRecord::offset)).blockLast();
    }
}
