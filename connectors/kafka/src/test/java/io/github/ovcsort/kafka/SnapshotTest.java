package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.ADMIN;
import static io.github.ovcsort.kafka.Cluster.BROKER;
import static io.github.ovcsort.kafka.Cluster.await;
import static io.github.ovcsort.kafka.Topic.places;
import static io.github.ovcsort.kafka.Topic.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.github.ovcsort.kafka.ExportManifest.OffsetRange;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import reactor.core.Disposable;
import reactor.test.StepVerifier;

@Timeout(120)
class SnapshotTest {
    @Test
    void anEmptyTopicCompletesWithoutDemand() {
        Topic topic = Topic.create(2);

        StepVerifier.create(topic.snapshot().records(), 0).verifyComplete();
        assertThat(Cluster.isOpen(topic.name())).isFalse();
    }

    @Test
    void emptyAndEmptiedPartitionsGetEmptyRanges() {
        Topic topic =
                Topic.create(3).add(1, 5, "a", "gone").add(2, 5, "b", "gone").add(2, 5, "c", "kept");
        topic.deleteBefore(1, 1);
        topic.deleteBefore(2, 1);

        assertThat(values(topic.export())).containsExactly("kept");
        assertThat(ranges(topic.export()))
                .extracting(OffsetRange::partition, OffsetRange::start, OffsetRange::end)
                .containsExactly(tuple(0, 0L, 0L), tuple(1, 1L, 1L), tuple(2, 1L, 2L));
    }

    @Test
    void gapsLeftByCompactionArePassed() {
        Topic topic = Topic.create(
                1, Map.of("cleanup.policy", "compact", "segment.ms", "1000", "min.cleanable.dirty.ratio", "0"));
        for (int i = 0; i < 10; i++) {
            topic.add(0, 100 + i, i == 4 ? "once" : "often", "v" + i);
        }
        // A much later timestamp starts a new segment, and frees the first for the cleaner.
        topic.add(0, 100_000, "last", "v10");
        await("the log is compacted", () -> topic.snapshot().records().count().block() == 3);

        assertThat(places(topic.export())).containsExactly("0/4", "0/9", "0/10");
    }

    @Test
    void onlyCommittedRecordsBelowAnOpenTransactionAreRead() {
        Topic topic = Topic.create(4);
        Map<String, Object> careless = topic.config();
        careless.put("isolation.level", "read_uncommitted");
        TopicExport export = TopicExport.of(TopicSnapshot.of(careless, topic.name()));
        try (var producer = BROKER.producer(Map.of("transactional.id", topic.name()))) {
            producer.initTransactions();
            transaction(producer, topic, "committed", 0, 1, 2).commitTransaction();
            transaction(producer, topic, "aborted", 1, 3).abortTransaction();
            transaction(producer, topic, "open", 2);
            topic.add(2, 1, null, "behind");
            await("the markers are written", () -> topic.lastStableOffset(1) == 4 && topic.lastStableOffset(3) == 2);

            assertThat(places(export)).containsExactly("0/0", "1/0", "2/0");
            assertThat(ranges(export)).extracting(OffsetRange::end).containsExactly(2L, 4L, 2L, 2L);

            producer.commitTransaction();
            await("the last marker is written", () -> topic.lastStableOffset(2) == 5);
            assertThat(values(export)).containsExactly("committed", "committed", "committed", "open", "behind");
        }
    }

    private static Producer<byte[], byte[]> transaction(
            Producer<byte[], byte[]> producer, Topic topic, String value, int... partitions) {
        producer.beginTransaction();
        for (int partition : partitions) {
            Topic.write(producer, topic.record(partition, 1, null, value));
        }
        producer.flush();
        return producer;
    }

    @Test
    void recordsWrittenDuringTheExportAreLeftOut() {
        Topic topic = Topic.ofManyFetches(1000);
        TopicExport racing = topic.export().onRead((done, total) -> topic.add(0, 0, "late", "late"));

        assertThat(values(racing)).hasSize(1000).doesNotContain("late");
        assertThat(topic.lastStableOffset(0)).isGreaterThan(1010);
    }

    @Test
    void everyRecordIsTestedAgainstBothEndsOfTheTimeRange() {
        Topic topic = Topic.create(2).add(1, 5, null, "early");
        for (long time : new long[] {10, 25, 5, 30, 99, 20, 19, 29}) {
            topic.add(0, time, null, "t" + time);
        }
        TopicSnapshot twenties = topic.snapshot().from(Instant.ofEpochMilli(20)).to(Instant.ofEpochMilli(30));

        assertThat(values(TopicExport.of(twenties))).containsExactly("t20", "t25", "t29");
        assertThat(ranges(TopicExport.of(twenties)))
                .extracting(OffsetRange::partition, OffsetRange::start, OffsetRange::end)
                .containsExactly(tuple(0, 1L, 8L), tuple(1, 1L, 1L));
        assertThat(values(TopicExport.of(twenties.from(Instant.ofEpochMilli(20).plusNanos(1)))))
                .containsExactly("t25", "t29");
        assertThat(values(TopicExport.of(topic.snapshot().from(Instant.MIN).to(Instant.MAX))))
                .hasSize(9);
    }

    @Test
    void aLateRecordIsFoundAfterAnEarlierSegmentLostItsOwn() {
        Topic topic = Topic.create(1, Map.of("segment.ms", "1000"));
        topic.add(0, 500, null, "deleted").add(0, 100, null, "early").add(0, 9000, null, "late");
        topic.deleteBefore(0, 1);

        assertThat(values(TopicExport.of(topic.snapshot().from(Instant.ofEpochMilli(400)))))
                .containsExactly("late");
    }

    @Test
    void onlyTheChosenPartitionsAreRead() {
        Topic topic = Topic.create(3).add(0, 1, null, "a").add(1, 1, null, "b").add(2, 1, null, "c");

        assertThat(values(TopicExport.of(topic.snapshot().partitions(2, 0, 2)))).containsExactly("a", "c");
        assertThatThrownBy(() -> topic.snapshot().partitions(3).records().blockLast())
                .hasMessageContaining("no partition 3")
                .hasMessageContaining("0 to 2");
    }

    @Test
    void aGroupInTheConfigurationIsNeitherJoinedNorCommittedTo() throws Exception {
        Topic topic = Topic.create(1).addValues("a");
        Map<String, Object> config = topic.config();
        config.putAll(Map.of("group.id", "billing", "group.protocol", "consumer", "enable.auto.commit", "true"));
        config.put("value.deserializer", "org.apache.kafka.common.serialization.StringDeserializer");

        assertThat(TopicSnapshot.of(config, topic.name()).records().blockLast().value())
                .isEqualTo(Topic.utf8("a"));
        assertThat(ADMIN.listGroups().all().get()).isEmpty();
    }

    @Test
    void withoutDemandNothingIsFetchedAndTheTimeoutDoesNotRun() {
        Topic topic = Topic.ofManyFetches(2000);

        StepVerifier.create(topic.snapshot().timeout(Duration.ofSeconds(3)).records(), 1)
                .expectNextCount(1)
                .expectNoEvent(Duration.ofMillis(3200))
                .then(() -> assertThat(Cluster.bytesFetched(topic.name())).isBetween(1000.0, 200_000.0))
                .thenRequest(Long.MAX_VALUE)
                .expectNextCount(1999)
                .verifyComplete();
        assertThat(Cluster.isOpen(topic.name())).isFalse();
    }

    @Test
    void aCancelClosesTheConsumer() {
        Topic topic = Topic.ofManyFetches(200);

        StepVerifier.create(topic.snapshot().records(), 1)
                .expectNextCount(1)
                .then(() -> assertThat(Cluster.isOpen(topic.name())).isTrue())
                .thenCancel()
                .verify();
        await("the consumer is closed", () -> !Cluster.isOpen(topic.name()));
    }

    @Test
    void aCancelEndsTheWaitForABroker() throws IOException {
        Map<String, String> config = Map.of("bootstrap.servers", Cluster.closedAddress(), "client.id", "waiting");
        Disposable reading = TopicSnapshot.of(config, "any")
                .timeout(Duration.ofHours(1))
                .records()
                .subscribe();
        await("the consumer is open", () -> Cluster.isOpen("waiting"));

        reading.dispose();
        await("the consumer is closed", () -> !Cluster.isOpen("waiting"));
    }

    @Test
    void senselessSettingsAreRefusedAtOnce() {
        TopicSnapshot snapshot = new Topic("any").snapshot();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> TopicSnapshot.of(Map.of(), "any"))
                .withMessageContaining("bootstrap.servers");
        assertThatIllegalArgumentException().isThrownBy(() -> new Topic(" ").snapshot());
        assertThatIllegalArgumentException().isThrownBy(() -> snapshot.partitions());
        assertThatIllegalArgumentException().isThrownBy(() -> snapshot.partitions(1, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> snapshot.timeout(Duration.ZERO));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> snapshot.to(Instant.EPOCH).from(Instant.ofEpochSecond(1)));
    }

    private static List<OffsetRange> ranges(TopicExport export) {
        return export.writeTo(OutputStream.nullOutputStream()).ranges();
    }
}
