package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.BROKER;
import static io.github.ovcsort.kafka.Topic.manifestOf;
import static io.github.ovcsort.kafka.Topic.pairs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.kafka.error.TopicException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The log cleaner works while an export reads, between its calls, and between two increments. */
@Timeout(120)
class CleanerTest {
    private static final long SECOND = 1000;
    private static final int FILLERS = 6;

    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final List<String> notices = new ArrayList<>();

    @TempDir
    Path directory;

    /** A first record, fillers in segments of their own, and a last. A reader fetches at most one segment ahead. */
    private static Topic withFillers(Topic topic) {
        topic.add(0, 0, "first", "1");
        for (int i = 1; i <= FILLERS; i++) {
            topic.add(0, i * SECOND, "filler" + i, "x");
        }
        return topic.add(0, (FILLERS + 1) * SECOND, "last", "1");
    }

    /** Replaces the last record, and waits until the cleaner has removed it. */
    private static void replaceLast(Topic topic) {
        topic.add(0, 20 * SECOND, "last", "2").add(0, 30 * SECOND, "roll", "x");
        topic.awaitCleaningOf(FILLERS + 1);
    }

    /** Runs an action once, when the first record has been read. */
    private static TopicExport.ReadListener once(Runnable action) {
        AtomicBoolean done = new AtomicBoolean();
        return (passed, total) -> {
            if (passed > 0 && !done.getAndSet(true)) {
                action.run();
            }
        };
    }

    /** The cleaner joins segments, so small fetches keep the reader from having the last record early. */
    private static TopicSnapshot slowly(Topic topic) {
        Map<String, Object> config = topic.config();
        config.put("max.partition.fetch.bytes", 1);
        return TopicSnapshot.of(config, topic.name());
    }

    @Test
    void aKeyThatTheCleanerMovesPastTheEndIsThere() {
        Topic topic = withFillers(Topic.compacted());
        Path file = directory.resolve("out.jsonl");

        ExportManifest manifest = TopicExport.of(slowly(topic))
                .onRead(once(() -> replaceLast(topic)))
                .writeTo(file);

        assertThat(pairs(file)).contains("first=1", "last=2").doesNotContain("last=1");
        assertThat(manifest.ranges().get(0).end()).isEqualTo(FILLERS + 4);
        assertThat(pairs(TopicExport.of(topic.snapshot().after(manifest)))).isEmpty();
    }

    @Test
    void aFluxOfRecordsHasThatKeyToo() {
        Topic topic = withFillers(Topic.compacted());

        List<Long> offsets = slowly(topic)
                .records()
                .map(ConsumerRecord::offset)
                .doOnNext(offset -> {
                    if (offset == 0) {
                        replaceLast(topic);
                    }
                })
                .collectList()
                .block();

        assertThat(offsets).contains(FILLERS + 2L).doesNotContain(FILLERS + 1L);
    }

    @Test
    void aKeyThatIsMovedBetweenAKillAndTheNextCallIsThere() {
        Topic topic = withFillers(Topic.compacted());
        Path file = directory.resolve("out.jsonl");
        TopicExport export = TopicExport.of(slowly(topic)).latestPerKey().resumeIn(directory.resolve("work"));
        stopHalfway(export, file);
        replaceLast(topic);

        export.onNotice(notices::add).writeTo(file);

        assertThat(pairs(file)).contains("first=1", "last=2");
        assertThat(notices).singleElement().asString().startsWith("Resuming");
    }

    private static void stopHalfway(TopicExport export, Path file) {
        assertThatThrownBy(() -> export.onRead((passed, total) -> {
                            if (passed >= total / 2) {
                                throw new Stop();
                            }
                        })
                        .writeTo(file))
                .isInstanceOf(Stop.class);
    }

    @Test
    void aCompactedTopicWithoutGapsKeepsItsFirstEnd() {
        Topic topic = withFillers(Topic.compacted());

        assertThat(pairs(TopicExport.of(slowly(topic)).onRead(once(() -> topic.add(0, 0, "late", "x")))))
                .hasSize(FILLERS + 2);
    }

    @Test
    void aTopicThatCommitsTransactionsWithoutPauseIsExported() throws Exception {
        Topic topic = Topic.compacted();
        AtomicBoolean stopped = new AtomicBoolean();
        CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> {
            try (var producer = transactional(topic)) {
                for (int i = 0; !stopped.get(); i++) {
                    commit(producer, topic, "k" + i % 10);
                }
            }
        });
        try {
            Cluster.await("every key is written", () -> topic.lastStableOffset(0) > 20);
            for (int i = 0; i < 3; i++) {
                assertThat(pairs(topic.export().latestPerKey())).hasSize(10);
            }
        } finally {
            stopped.set(true);
            writing.get();
        }
    }

    @Test
    void anExportThatTheProducersOutrunStops() {
        Topic topic = Topic.compacted();
        try (var producer = transactional(topic)) {
            IntStream.range(0, 3).forEach(i -> commit(producer, topic, "k"));
            // A fetch gets one batch, and each is answered with a record and a marker.
            TopicExport export = TopicExport.of(slowly(topic).timeout(Duration.ofSeconds(3)))
                    .onRead((passed, total) -> commit(producer, topic, "k"));

            assertThatThrownBy(() -> export.writeTo(directory.resolve("out.jsonl")))
                    .isInstanceOf(TopicException.class)
                    .hasMessageContaining("behind the producers");
        }
        assertThat(directory).isEmptyDirectory();
    }

    private static Producer<byte[], byte[]> transactional(Topic topic) {
        var producer = BROKER.producer(Map.of("transactional.id", topic.name(), "linger.ms", 0, "retry.backoff.ms", 5));
        producer.initTransactions();
        return producer;
    }

    private static void commit(Producer<byte[], byte[]> producer, Topic topic, String key) {
        producer.beginTransaction();
        Topic.write(producer, topic.record(0, System.currentTimeMillis(), key, "v"));
        producer.commitTransaction();
    }

    /** Deletes the key {@code first}, and keeps the cleaner at work until the tombstone has expired. */
    private static void deleteAndExpire(Topic topic) {
        long tombstone = topic.lastStableOffset(0);
        topic.add(0, 100 * SECOND, "first", null);
        expire(topic, tombstone);
    }

    private static void expire(Topic topic, long tombstone) {
        AtomicLong time = new AtomicLong(200 * SECOND);
        Cluster.await(
                "the tombstone has expired",
                () -> !topic.add(0, time.addAndGet(SECOND), "roll", "x")
                        .offsetsInLog()
                        .contains(tombstone));
    }

    @Test
    void anIncrementStopsIfADeletionMayHaveExpiredAndANewChainStarts() {
        Topic topic = Topic.compacted("delete.retention.ms", "200").add(0, 0, "first", "1");
        ExportManifest first = manifestOf(topic.snapshot());
        deleteAndExpire(topic);
        TopicExport increment = TopicExport.of(topic.snapshot().after(first));

        assertThatThrownBy(() -> increment.writeTo(directory.resolve("2.jsonl")))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("partition 0, offset 1", "delete.retention.ms (200)", "new chain");
        assertThat(directory).isEmptyDirectory();

        topic.set("delete.retention.ms", "86400000");
        assertThatThrownBy(() -> pairs(increment)).hasMessageContaining("delete.retention.ms (200)");
        topic.set("cleanup.policy", "delete");
        assertThatThrownBy(() -> pairs(increment)).hasMessageContaining("delete.retention.ms (200)");
        assertThat(pairs(topic.export().latestPerKey())).containsExactly("roll=x");
    }

    @Test
    void anIncrementGoesOnWithinTheRetentionOrWithoutGaps() {
        Topic cleaned = Topic.compacted().add(0, 0, "first", "1");
        Topic whole = Topic.compacted("delete.retention.ms", "0").add(0, 0, "first", "1");
        ExportManifest ofCleaned = manifestOf(cleaned.snapshot());
        ExportManifest ofWhole = manifestOf(whole.snapshot());
        cleaned.add(0, SECOND, "first", "2").add(0, SECOND, "first", null).add(0, 2 * SECOND, "roll", "x");
        cleaned.awaitCleaningOf(1);
        whole.add(0, 1, "first", null);

        assertThat(pairs(TopicExport.of(cleaned.snapshot().after(ofCleaned)))).containsExactly("first=null", "roll=x");
        assertThat(pairs(TopicExport.of(whole.snapshot().after(ofWhole)))).containsExactly("first=null");

        cleaned.allowReading();
        var config = Cluster.secured("username=\"reader\" password=\"" + Cluster.PASSWORD + "\";");
        assertThatThrownBy(() ->
                        manifestOf(TopicSnapshot.of(config, cleaned.name()).after(ofCleaned)))
                .hasMessageContaining("DescribeConfigs");

        pairs(TopicExport.of(cleaned.snapshot().after(Topic.asVersion(2, ofCleaned, directory)))
                .onNotice(notices::add));
        assertThat(notices).singleElement().asString().contains("could not be checked", "deletion has expired");
    }

    @Test
    void aPartitionThatWasLeftOutKeepsTheTimeOfItsLastReading() {
        Topic topic = Topic.create(2, Map.of("cleanup.policy", "compact")).add(0, 1, "a", "1");
        ExportManifest first = manifestOf(topic.snapshot());

        ExportManifest second = manifestOf(topic.snapshot().partitions(1).after(first));

        JsonNode before = JsonMapper.shared().readTree(first.toJson());
        JsonNode after = JsonMapper.shared().readTree(second.toJson());
        assertThat(after.at("/partitions/0/time")).isEqualTo(before.get("snapshotTime"));
        assertThat(after.at("/partitions/1/time").asLong())
                .isGreaterThan(before.get("snapshotTime").asLong());
    }

    @Test
    void aDeferredDeletionThatHasExpiredStopsTheNextIncrement() {
        Topic topic = Topic.compacted("delete.retention.ms", "200")
                .add(0, 0, "first", "1")
                .add(0, 50, "first", null);
        TopicSnapshot next = topic.snapshot().after(manifestOf(topic.snapshot().to(Instant.ofEpochMilli(10))));
        assertThat(pairs(TopicExport.of(next))).containsExactly("first=null");

        // Each roll has a key of its own, so the only gap is among the offsets that were read before.
        AtomicLong time = new AtomicLong();
        Cluster.await(
                "the tombstone has expired",
                () -> !topic.add(0, time.addAndGet(SECOND), "roll" + time, "x")
                        .offsetsInLog()
                        .contains(1L));

        assertThatThrownBy(() -> manifestOf(next)).hasMessageContaining("deletion that has expired");
    }

    @Test
    void anExportStopsIfItHasReadAValueWhoseDeletionThenExpired() {
        Topic topic = withFillers(Topic.compacted("delete.retention.ms", "200"));
        TopicExport export = TopicExport.of(slowly(topic)).latestPerKey().onRead(once(() -> {
            replaceLast(topic);
            deleteAndExpire(topic);
        }));

        assertThatThrownBy(() -> export.writeTo(directory.resolve("out.jsonl")))
                .isInstanceOf(TopicException.class)
                .hasMessageContaining("longer than delete.retention.ms");
    }

    @Test
    void anExportThatOutlastsTheRetentionSucceedsIfNothingThatItReadHasGone() {
        Topic topic = withFillers(Topic.compacted("delete.retention.ms", "0"));
        replaceLast(topic);

        assertThat(pairs(TopicExport.of(slowly(topic)))).hasSize(FILLERS + 3).contains("last=2");
    }
}
