package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.ADMIN;
import static io.github.ovcsort.kafka.Cluster.BROKER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.temporal.ChronoUnit.DAYS;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.files.InvalidValues;
import io.github.ovcsort.kafka.error.TopicException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An export is stopped here by an error from its listener, which leaves what a kill would. The command's tests kill it. */
@Timeout(120)
class ExportResumeTest {
    private static final int RECORDS = 6000;
    private static final int DAY = 86_400_000;
    private static final SortOptions SMALL = SortOptions.defaults().memory(1 << 20);

    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** Three partitions and three days, with repeated keys and tombstones. No test changes it. */
    private static Topic orders;

    @TempDir
    Path directory;

    private final List<String> notices = new ArrayList<>();
    private Path kept;
    private Path outputs;
    private Path out;

    @BeforeAll
    static void fillATopic() {
        orders = fill(Topic.create(3), 3, i -> i % 17 == 0 ? null : order(i));
    }

    @BeforeEach
    void chooseNames() throws IOException {
        kept = directory.resolve("kept");
        outputs = Files.createDirectory(directory.resolve("outputs"));
        out = outputs.resolve("out.jsonl");
    }

    @Test
    void everyOrderGoesOnToTheSameBytes() throws Exception {
        assertResumes(exportOf(orders));
        assertResumes(exportOf(orders).by("total:number:desc").options(SMALL.compressed(true)));
    }

    @Test
    void theLatestPerKeyReachesAcrossCheckpointsWithOneSortAndWithTwo() throws Exception {
        assertResumes(exportOf(orders).latestPerKey().byKey());
        assertResumes(exportOf(orders).latestPerKey().keepTombstones().by("total:number"));
    }

    @Test
    void packedAndSplitFilesHaveTheSameBytes() throws Exception {
        for (String name : List.of("out.jsonl.gz", "out.jsonl.zst", "out.parquet")) {
            out = outputs.resolve(name);
            assertResumes(exportOf(orders).partitionBy(DAYS));
        }
    }

    @Test
    void aSchemaThatOnlyRecordsBeforeTheCheckpointNameStillDecodesAndHasItsColumns() throws Exception {
        String early = Encoded.record("Sale", "total 'int'", "coupon 'string'");
        String late = Encoded.record("Sale", "total 'long'");
        byte[] first = Apicurio.avro(early, "{'total':1,'coupon':'spring'}");
        byte[] other = Apicurio.avro(late, "{'total':2}");
        Topic topic = Topic.create(1).addBytes(first);
        try (Producer<byte[], byte[]> producer = BROKER.producer(Map.of())) {
            for (int i = 0; i < 2000; i++) {
                Topic.write(producer, new ProducerRecord<>(topic.name(), Topic.utf8("k" + i % 900), other));
            }
        }
        TopicExport export = exportOf(topic).schemaRegistry(Apicurio.URL);

        assertResumes(export.by("total:number"), 50);
        out = outputs.resolve("out.parquet");
        assertResumes(export, 50);
    }

    @Test
    void anIncrementAndAStretchOfTimeGoOn() throws Exception {
        ExportManifest first = TopicExport.of(snapshotOf(orders).partitions(0)).writeTo(new ByteArrayOutputStream());

        assertResumes(exportOf(snapshotOf(orders).after(first)));
        assertResumes(exportOf(
                snapshotOf(orders).from(Instant.ofEpochMilli(DAY)).to(Instant.ofEpochMilli(DAY + DAY / 1000))));
    }

    @Test
    void abortedRecordsStayOutThoughACheckpointLiesAmongThem() throws Exception {
        Topic topic = Topic.create(1);
        try (Producer<byte[], byte[]> producer =
                BROKER.producer(Map.of("transactional.id", topic.name(), "batch.size", 8192))) {
            producer.initTransactions();
            for (int transaction = 0; transaction < 5; transaction++) {
                producer.beginTransaction();
                for (int i = 0; i < 1000; i++) {
                    Topic.write(producer, topic.record(0, i, null, order(transaction)));
                }
                producer.flush();
                if (transaction % 2 == 0) {
                    producer.commitTransaction();
                } else {
                    producer.abortTransaction();
                }
            }
        }
        Cluster.await("the last marker is written", () -> topic.lastStableOffset(0) == 5005);

        assertThat(assertResumes(exportOf(topic), 30, 70).count()).isEqualTo(3000);
    }

    @Test
    void theFirstEndOffsetsHoldEvenIfNoRecordHadBeenRead() throws Exception {
        Topic topic = fill(Topic.create(2), 2, ExportResumeTest::order);
        TopicExport export = exportOf(topic);
        export.writeTo(out);
        Map<String, String> expected = takeOutputs();
        assertThatThrownBy(() -> export.resumeIn(kept)
                        .onRead((done, total) -> {
                            if (done > 0) {
                                throw new Stop();
                            }
                        })
                        .writeTo(out))
                .isInstanceOf(Stop.class);
        topic.add(0, 1, "late", "{}");
        ADMIN.createPartitions(Map.of(topic.name(), NewPartitions.increaseTo(3)))
                .all()
                .get();

        export.resumeIn(kept).writeTo(out);

        assertThat(takeOutputs()).isEqualTo(expected);
        assertThat(notices).singleElement().asString().contains("with 0% of the input read");
        assertThat(export.resumeIn(kept).writeTo(out).count()).isEqualTo(RECORDS + 1);
    }

    @Test
    void deadLettersAndTheClosingNoticesCountTheRecordsBeforeTheCheckpoint() throws Exception {
        Topic topic =
                fill(Topic.create(1), 1, i -> i % 999 == 5 ? "bad" : i % 999 == 6 ? "{\"total\":\"n/a\"}" : order(i));
        TopicExport export = decoded(topic)
                .by("total:number")
                .invalid(InvalidValues.LAST)
                .deadLetters(outputs.resolve("dead.jsonl"));
        export.writeTo(out);
        List<String> unbroken = List.copyOf(notices);

        assertResumes(export);

        assertThat(unbroken).hasSize(2).anyMatch(notice -> notice.startsWith("7 records could not be decoded"));
        assertThat(notices.subList(1, notices.size())).isEqualTo(unbroken);
    }

    @Test
    void noCheckpointPassesARecordThatFails() {
        // The last record is followed by a checkpoint at once.
        Topic topic = fill(Topic.create(1), 1, i -> i == RECORDS - 1 ? "bad" : order(i));
        for (TopicExport export : List.of(decoded(topic), exportOf(topic).by("total:number"))) {
            TopicExport resumable = export.resumeIn(kept.resolve("of " + export.hashCode()));
            for (int call = 0; call < 2; call++) {
                notices.clear();
                assertThatThrownBy(() -> resumable.writeTo(out))
                        .isInstanceOf(TopicException.class)
                        .hasMessageContaining("offset " + (RECORDS - 1));
            }
            assertThat(notices).singleElement().asString().matches("Resuming .* [89]\\d% of the input read.");
        }
    }

    @Test
    void aValueThatContradictsOneBeforeTheCheckpointIsRefused() {
        Topic topic = fill(Topic.create(1), 1, i -> i == 0 ? "{\"k\":1}" : i == RECORDS - 1 ? "{\"k\":\"one\"}" : "{}");
        TopicExport export = exportOf(topic).by("k");
        Throwable unbroken = catchThrowable(() -> export.writeTo(out));

        stopAt(export, 50);

        assertThatThrownBy(() -> export.resumeIn(kept).writeTo(out)).hasMessage(unbroken.getMessage());
        assertThat(notices.get(0)).startsWith("Resuming");
    }

    @Test
    void anExportThatHasReadEverythingNeedsNoRecordOfTheTopic() throws Exception {
        Topic topic = fill(Topic.create(1), 1, ExportResumeTest::order);
        TopicExport export = exportOf(topic).resumeIn(kept);
        export.writeTo(out);
        Map<String, String> expected = takeOutputs();
        SortOptions failing = SMALL.onFinish(stats -> {
            throw new Stop();
        });
        assertThatThrownBy(() -> export.options(failing).writeTo(out)).isInstanceOf(Stop.class);
        topic.deleteBefore(0, RECORDS);
        AtomicReference<SortStats> stats = new AtomicReference<>();

        export.options(SMALL.onFinish(stats::set)).writeTo(out);

        assertThat(takeOutputs()).isEqualTo(expected);
        assertThat(notices).singleElement().asString().contains("100%");
        assertThat(stats.get().spilledBytes()).isZero();
    }

    @Test
    void deletedRecordsAreAnErrorOnlyIfTheyHaveNotBeenRead() {
        Topic topic = fill(Topic.create(1), 1, ExportResumeTest::order);
        TopicExport export = exportOf(topic);
        stopAt(export, 50);
        topic.deleteBefore(0, RECORDS / 4);
        stopAt(export, 70);
        topic.deleteBefore(0, RECORDS - 1);

        assertThatThrownBy(() -> export.resumeIn(kept).writeTo(out))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("partition 0", "have been deleted", "delete ovc-sort.checkpoint");
        assertThat(outputs).isEmptyDirectory();
    }

    @Test
    void aTopicThatWasCreatedAnewIsRefusedUntilTheCheckpointIsDeleted() throws Exception {
        Topic topic = fill(Topic.create(1), 1, ExportResumeTest::order);
        stopAt(exportOf(topic), 50);
        ADMIN.deleteTopics(List.of(topic.name())).all().get();
        Cluster.await(
                "the topic is gone", () -> !ADMIN.listTopics().names().get().contains(topic.name()));
        fill(Topic.create(topic.name(), 1, Map.of()), 1, i -> "new");
        TopicExport export = exportOf(topic).resumeIn(kept);

        assertThatThrownBy(() -> export.writeTo(out))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll(topic.name(), "created anew", "delete ovc-sort.checkpoint");
        Files.delete(kept.resolve("ovc-sort.checkpoint"));
        export.valuesOnly().writeTo(out);

        assertThat(Files.readAllLines(out)).hasSize(RECORDS).containsOnly("new");
    }

    @Test
    void anotherDecoderIsKnownByWhatItMakes() throws Exception {
        stopAt(decoded(orders), 50);
        TopicExport other = exportOf(orders).decoder(bytes -> "{}").resumeIn(kept);

        assertThatThrownBy(() -> other.writeTo(out))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("other JSON", "first decoder");
        assertThat(decoded(orders).resumeIn(kept).writeTo(out).count()).isEqualTo(RECORDS);
    }

    @Test
    void anotherTopicOrOtherOptionsAreRefusedByName() throws IOException {
        TopicExport export = exportOf(orders);
        ExportManifest earlier = export.writeTo(new ByteArrayOutputStream());
        Path schema = Files.writeString(directory.resolve("order.avsc"), "\"string\"");
        stopAt(export, 50);

        Map.ofEntries(
                        entry("the topic", exportOf(Topic.create(1))),
                        entry("partitions()", exportOf(snapshotOf(orders).partitions(1))),
                        entry(
                                "TopicSnapshot.from()",
                                exportOf(snapshotOf(orders).from(Instant.EPOCH))),
                        entry("after()", exportOf(snapshotOf(orders).after(earlier))),
                        entry("by(), byKey() or byTimestamp()", export.by("total")),
                        entry("latestPerKey()", export.latestPerKey()),
                        entry("valuesOnly()", export.valuesOnly()),
                        entry("zone()", export.zone(ZoneId.of("Europe/Oslo"))),
                        entry("partitionBy()", export.partitionBy(DAYS)),
                        entry("schema()", export.schema(schema)),
                        entry("deadLetters()", export.deadLetters(outputs.resolve("dead"))),
                        entry("decoder()", decoded(orders)))
                .forEach((name, changed) -> assertThatThrownBy(
                                () -> changed.resumeIn(kept).writeTo(out))
                        .isInstanceOf(SortException.class)
                        .hasMessageContainingAll("other work", "differs: " + name + "."));
        assertThatThrownBy(() -> export.resumeIn(kept).writeTo(outputs.resolve("out.parquet")))
                .hasMessageContaining("the output's format");

        assertThat(outputs).isEmptyDirectory();
        // The client's settings, the budget and the path may change.
        orders.export().onNotice(notices::add).resumeIn(kept).writeTo(outputs.resolve("elsewhere.jsonl"));
        assertThat(notices).singleElement().asString().startsWith("Resuming");
        earlier.verify(outputs.resolve("elsewhere.jsonl"));
    }

    @Test
    void aDamagedCheckpointIsSetAside() throws Exception {
        TopicExport export = exportOf(orders);
        export.writeTo(out);
        Map<String, String> expected = takeOutputs();
        stopAt(export, 50);
        Files.write(kept.resolve("ovc-sort.runs"), new byte[100]);

        export.resumeIn(kept).writeTo(out);

        assertThat(takeOutputs()).isEqualTo(expected);
        assertThat(notices).singleElement().asString().contains("is damaged", "afresh");
        assertThat(kept).isEmptyDirectory();
    }

    @Test
    void whatCannotBeResumedIsRefusedBeforeAnyWork() {
        TopicExport export = exportOf(orders).resumeIn(kept);

        assertThatThrownBy(() -> export.writeTo(new ByteArrayOutputStream()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("pipe");
        assertThatThrownBy(() -> export.options(SMALL.encrypted(true)).writeTo(out))
                .hasMessageContaining("encrypted()");
        assertThat(kept).doesNotExist();
        assertThat(outputs).isEmptyDirectory();
    }

    @Test
    void anEmptyTopicLeavesNothingBehind() {
        assertThat(exportOf(Topic.create(2)).resumeIn(kept).to(out).block().count())
                .isZero();
        assertThat(kept).isEmptyDirectory();
    }

    private void assertResumes(TopicExport export) throws Exception {
        assertResumes(export, 40, 90);
    }

    /** Stops the export at these percentages of its offsets, and compares what it ends in with an unbroken one. */
    private ExportManifest assertResumes(TopicExport export, int... stops) throws Exception {
        export.writeTo(out);
        Map<String, String> expected = takeOutputs();
        for (int percent : stops) {
            stopAt(export, percent);
        }
        List<Long> percentRead = new ArrayList<>();

        ExportManifest manifest = export.onRead((done, total) -> percentRead.add(100 * done / total))
                .resumeIn(kept)
                .writeTo(out);

        assertThat(manifest.count()).isPositive();
        assertThat(takeOutputs()).isEqualTo(expected);
        assertThat(percentRead.get(0)).isGreaterThanOrEqualTo(stops[stops.length - 1] - 20);
        assertThat(percentRead).endsWith(100L);
        assertThat(kept).isEmptyDirectory();
        return manifest;
    }

    private void stopAt(TopicExport export, int percent) {
        TopicExport stopping = export.resumeIn(kept).onRead((done, total) -> {
            if (100 * done >= percent * total) {
                throw new Stop();
            }
        });
        assertThatThrownBy(() -> stopping.writeTo(out)).isInstanceOf(Stop.class);
        notices.clear();
    }

    /** Deletes the files that have been written, and returns their digests. */
    private Map<String, String> takeOutputs() throws Exception {
        Map<String, String> digests = new TreeMap<>();
        try (Stream<Path> tree = Files.walk(outputs)) {
            for (Path file : tree.filter(Files::isRegularFile).toList()) {
                byte[] contents = file.toString().endsWith(".manifest.json")
                        ? Topic.utf8(Topic.withoutTimes(Files.readString(file)))
                        : Files.readAllBytes(file);
                byte[] digest = MessageDigest.getInstance("SHA-256").digest(contents);
                digests.put(outputs.relativize(file).toString(), HexFormat.of().formatHex(digest));
                Files.delete(file);
            }
        }
        return digests;
    }

    private TopicExport decoded(Topic topic) {
        return exportOf(topic).decoder(bytes -> {
            if (bytes[0] != '{') {
                throw new IOException("No order");
            }
            return new String(bytes, UTF_8);
        });
    }

    private TopicExport exportOf(Topic topic) {
        return exportOf(snapshotOf(topic));
    }

    private TopicExport exportOf(TopicSnapshot snapshot) {
        return TopicExport.of(snapshot).options(SMALL).onNotice(notices::add);
    }

    /** A checkpoint lies between two polls, so these are small. */
    private static TopicSnapshot snapshotOf(Topic topic) {
        Map<String, Object> config = topic.config();
        config.put("max.poll.records", 50);
        return TopicSnapshot.of(config, topic.name());
    }

    private static String order(int number) {
        return "{\"total\":" + number * 7919 % 1000 + ",\"note\":\"" + "x".repeat(200) + number + "\"}";
    }

    private static Topic fill(Topic topic, int partitions, IntFunction<String> values) {
        Random random = new Random(1);
        try (Producer<byte[], byte[]> producer = BROKER.producer(Map.of("batch.size", 8192))) {
            for (int i = 0; i < RECORDS; i++) {
                // Timestamps repeat, so that ties are broken.
                long timestamp = random.nextInt(3000) * (DAY / 1000L);
                Topic.write(
                        producer, topic.record(i % partitions, timestamp, "k" + random.nextInt(3000), values.apply(i)));
            }
        }
        return topic;
    }
}
