package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.BROKER;
import static io.github.ovcsort.kafka.Cluster.await;
import static io.github.ovcsort.kafka.Cluster.unchecked;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.kafka.error.TopicException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A topic after the log cleaner has emptied the last batch of its first producer, and kept that batch's time. */
@Timeout(120)
class CompactionTest {
    private static final long HOUR = 3_600_000;

    private static Topic topic;

    private final List<String> notices = new ArrayList<>();

    @BeforeAll
    static void compactATopic() {
        topic = Topic.create(
                1, Map.of("cleanup.policy", "compact", "segment.bytes", "1048576", "min.cleanable.dirty.ratio", "0"));
        try (var first = BROKER.producer(Map.of())) {
            send(first, "a", 1, 700_000);
            send(first, "x", 3, 1);
        }
        try (var second = BROKER.producer(Map.of())) {
            send(second, "b", 4, 700_000);
            send(second, "x", 5, 1);
            send(second, "c", 6, 700_000);
        }
        await("the log is compacted", () -> topic.snapshot().records().count().block() == 4);
    }

    private static void send(Producer<byte[], byte[]> producer, String key, int hour, int size) {
        unchecked(() -> producer.send(topic.record(0, hour * HOUR, key, "v".repeat(size)))
                .get());
    }

    @Test
    void laterRecordsAreFoundThoughTheBrokersIndexFindsNone() {
        try (var consumer = new KafkaConsumer<>(
                new HashMap<>(BROKER.clientConfig()), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            TopicPartition partition = new TopicPartition(topic.name(), 0);
            assertThat(consumer.offsetsForTimes(Map.of(partition, 2 * HOUR))).containsEntry(partition, null);
        }
        TopicExport export = TopicExport.of(topic.snapshot().from(hour(2)));

        assertThat(keys(export)).containsExactly("b", "x", "c");
        assertThat(export.writeTo(OutputStream.nullOutputStream()).ranges())
                .singleElement()
                .hasToString("OffsetRange[partition=0, start=0, end=5]");
    }

    @Test
    void theStateAsOfAPastTimeIsRefusedOnceThereIsAGap() {
        for (TopicSnapshot snapshot : List.of(topic.snapshot(), topic.snapshot().from(hour(2)))) {
            assertThatThrownBy(() -> keys(TopicExport.of(snapshot.to(hour(4))).latestPerKey()))
                    .isInstanceOf(TopicException.class)
                    .hasMessageContainingAll("offset 1", "TopicSnapshot.to()", "min.compaction.lag.ms");
        }
    }

    @Test
    void aUserWhoMayOnlyReadGetsThePresentStateButNoPastOne() {
        topic.allowReading();
        var config = Cluster.secured("username=\"reader\" password=\"" + Cluster.PASSWORD + "\";");
        TopicSnapshot snapshot = TopicSnapshot.of(config, topic.name());

        assertThat(keys(TopicExport.of(snapshot).latestPerKey())).containsExactly("a", "b", "x", "c");
        assertThatThrownBy(() -> keys(TopicExport.of(snapshot.to(hour(4))).latestPerKey()))
                .hasMessageContaining("DescribeConfigs");
    }

    @Test
    void aPastStateIsExactWithoutGapsOrWithinTheLag() {
        Topic whole = Topic.compacted("segment.ms", "86400000")
                .add(0, HOUR, "x", "old")
                .add(0, 5 * HOUR, "x", "new");
        Topic lagging = Topic.compacted("min.compaction.lag.ms", String.valueOf(10 * HOUR));
        long now = System.currentTimeMillis();
        lagging.add(0, now - 30 * HOUR, "x", "gone").add(0, now - 20 * HOUR, "x", "then");
        lagging.add(0, now - HOUR, "x", "later").add(0, now, "y", "now").awaitCleaningOf(0);

        assertThat(Topic.pairs(TopicExport.of(whole.snapshot().to(hour(4))).latestPerKey()))
                .containsExactly("x=old");
        assertThat(Topic.pairs(TopicExport.of(lagging.snapshot().to(Instant.ofEpochMilli(now - 2 * HOUR)))
                        .latestPerKey()))
                .containsExactly("x=then");
    }

    @Test
    void thePresentStateAndATopicThatIsNotCompactedAreExported() {
        Topic plain = Topic.create(1).add(0, HOUR, "x", "old").add(0, 5 * HOUR, "x", "new");

        assertThat(keys(topic.export().latestPerKey())).containsExactly("a", "b", "x", "c");
        assertThat(keys(TopicExport.of(plain.snapshot().to(hour(4))).latestPerKey()))
                .containsExactly("x");
        assertThat(notices).isEmpty();
    }

    private static Instant hour(int hour) {
        return Instant.ofEpochMilli(hour * HOUR);
    }

    private List<String> keys(TopicExport export) {
        return Topic.json(export.onNotice(notices::add)).stream()
                .map(line -> line.get("key").stringValue())
                .toList();
    }
}
