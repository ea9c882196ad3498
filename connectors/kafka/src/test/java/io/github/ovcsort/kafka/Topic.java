package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.ADMIN;
import static io.github.ovcsort.kafka.Cluster.BROKER;
import static io.github.ovcsort.kafka.Cluster.PRODUCER;
import static io.github.ovcsort.kafka.Cluster.unchecked;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.kafka.internal.client.ClientConfig;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A topic of one test's own. Its name is also the id of the consumers that read it. */
record Topic(String name) {
    private static final AtomicInteger NUMBER = new AtomicInteger();

    static Topic create(int partitions) {
        return create(partitions, Map.of());
    }

    static Topic create(int partitions, Map<String, String> settings) {
        return create("topic-" + NUMBER.incrementAndGet(), partitions, settings);
    }

    static Topic create(String name, int partitions, Map<String, String> settings) {
        BROKER.createTopic(name, partitions, settings);
        return new Topic(name);
    }

    /** One partition that the cleaner keeps up with. A record starts a segment if it is stamped a second after the last. */
    static Topic compacted(String... settingsAndValues) {
        Map<String, String> settings = new HashMap<>(
                Map.of("cleanup.policy", "compact", "segment.ms", "999", "min.cleanable.dirty.ratio", "0"));
        for (int i = 0; i < settingsAndValues.length; i += 2) {
            settings.put(settingsAndValues[i], settingsAndValues[i + 1]);
        }
        return create(1, settings);
    }

    /** One partition of 1,000-byte records in small batches, which takes many fetches to read. Timestamps descend. */
    static Topic ofManyFetches(int records) {
        Topic topic = create(1);
        topic.fillInSmallBatches(records);
        return topic;
    }

    void fillInSmallBatches(int records) {
        try (Producer<byte[], byte[]> producer = BROKER.producer(Map.of("batch.size", 32 * 1024))) {
            for (int i = 0; i < records; i++) {
                write(producer, record(0, records - i, "k" + i, "x".repeat(1000)));
            }
        }
    }

    ProducerRecord<byte[], byte[]> record(int partition, long timestamp, String key, String value) {
        return new ProducerRecord<>(name, partition, timestamp, utf8(key), utf8(value));
    }

    Topic add(int partition, long timestamp, String key, String value) {
        return add(record(partition, timestamp, key, value));
    }

    Topic add(ProducerRecord<byte[], byte[]> record) {
        unchecked(() -> PRODUCER.send(record).get());
        return this;
    }

    Topic addValues(String... values) {
        for (String value : values) {
            add(0, 1, null, value);
        }
        return this;
    }

    Topic addBytes(byte[]... values) {
        for (byte[] value : values) {
            add(new ProducerRecord<>(name, 0, 1L, null, value));
        }
        return this;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The tests count what has arrived.
    static void write(Producer<byte[], byte[]> producer, ProducerRecord<byte[], byte[]> record) {
        producer.send(record);
    }

    void deleteBefore(int partition, long offset) {
        unchecked(() -> ADMIN.deleteRecords(
                        Map.of(new TopicPartition(name, partition), RecordsToDelete.beforeOffset(offset)))
                .all()
                .get());
    }

    /** Grants the one user of the secured listener Read, and no more. */
    void allowReading() {
        var pattern = new ResourcePattern(ResourceType.TOPIC, name, PatternType.LITERAL);
        var grant = new AclBinding(
                pattern, new AccessControlEntry("User:reader", "*", AclOperation.READ, AclPermissionType.ALLOW));
        unchecked(() -> ADMIN.createAcls(List.of(grant)).all().get());
        Cluster.await(
                "the broker knows the grant",
                () -> !ADMIN.describeAcls(grant.toFilter()).values().get().isEmpty());
    }

    /** Shortens the retention, and waits for the broker to delete what the first partition holds. */
    void expire() {
        set("retention.ms", "1");
        Cluster.await("retention has struck", () -> offset(0, OffsetSpec.earliest()) > 0);
    }

    void set(String setting, String value) {
        var change = new AlterConfigOp(new ConfigEntry(setting, value), AlterConfigOp.OpType.SET);
        var resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
        unchecked(() -> ADMIN.incrementalAlterConfigs(Map.of(resource, List.of(change)))
                .all()
                .get());
        Cluster.await(
                "the broker has the setting",
                () -> ADMIN.describeConfigs(List.of(resource))
                        .all()
                        .get()
                        .get(resource)
                        .get(setting)
                        .value()
                        .equals(value));
    }

    /** The offsets at which the first partition has a committed record now, as a plain consumer finds them. */
    List<Long> offsetsInLog() {
        TopicPartition first = new TopicPartition(name, 0);
        long end = lastStableOffset(0);
        List<Long> offsets = new ArrayList<>();
        try (var consumer = new KafkaConsumer<byte[], byte[]>(new ClientConfig(BROKER.clientConfig()).forConsumer())) {
            consumer.assign(List.of(first));
            consumer.seekToBeginning(List.of(first));
            while (consumer.position(first) < end) {
                consumer.poll(Duration.ofMillis(20)).forEach(record -> offsets.add(record.offset()));
            }
        }
        return offsets;
    }

    void awaitCleaningOf(long offset) {
        Cluster.await(
                "the cleaner has removed offset " + offset,
                () -> !offsetsInLog().contains(offset));
    }

    long lastStableOffset(int partition) {
        return offset(partition, OffsetSpec.latest());
    }

    private long offset(int partition, OffsetSpec spec) {
        TopicPartition which = new TopicPartition(name, partition);
        var committed = new ListOffsetsOptions(IsolationLevel.READ_COMMITTED);
        return unchecked(() -> ADMIN.listOffsets(Map.of(which, spec), committed)
                .partitionResult(which)
                .get()
                .offset());
    }

    Map<String, Object> config() {
        return new HashMap<>(Map.of(
                "bootstrap.servers", BROKER.address(), "client.id", name, "max.partition.fetch.bytes", 64 * 1024));
    }

    TopicSnapshot snapshot() {
        return TopicSnapshot.of(config(), name);
    }

    TopicExport export() {
        return TopicExport.of(snapshot());
    }

    static List<String> lines(TopicExport export) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ExportManifest manifest = export.writeTo(out);
        List<String> lines = out.toString(UTF_8).lines().toList();
        assertThat(manifest.count()).isEqualTo(lines.size());
        return lines;
    }

    static List<JsonNode> json(TopicExport export) {
        return lines(export).stream().map(JsonMapper.shared()::readTree).toList();
    }

    static List<String> values(TopicExport export) {
        return json(export).stream()
                .map(line -> line.get("value").stringValue(null))
                .toList();
    }

    /** Each record as {@code key=value}. */
    static List<String> pairs(TopicExport export) {
        return json(export).stream().map(Topic::pairOf).toList();
    }

    static List<String> pairs(Path export) {
        return unchecked(() -> Files.readAllLines(export)).stream()
                .map(line -> pairOf(JsonMapper.shared().readTree(line)))
                .toList();
    }

    private static String pairOf(JsonNode line) {
        return line.get("key").stringValue(null) + "=" + line.get("value").stringValue(null);
    }

    static ExportManifest manifestOf(TopicSnapshot snapshot) {
        return TopicExport.of(snapshot).writeTo(OutputStream.nullOutputStream());
    }

    /** Two exports of the same records differ in the time of their snapshots. */
    static String withoutTimes(String manifest) {
        return manifest.replaceAll("\"(snapshotTime|time)\": \\d+", "");
    }

    /** The manifest as release 98267ed would have written it. */
    static ExportManifest asVersion(int version, ExportManifest manifest, Path directory) {
        ObjectNode json = JsonMapper.shared().readTree(manifest.toJson()).asObject();
        json.put("version", version).remove(List.of("snapshotTime", "deleteRetentionMs", "columns"));
        json.get("partitions").forEach(range -> range.asObject().retain("partition", "start", "end"));
        return ExportManifest.read(unchecked(() -> Files.writeString(directory.resolve("old"), json.toString())));
    }

    /** Each record as {@code partition/offset}. */
    static List<String> places(TopicExport export) {
        return json(export).stream()
                .map(line -> line.get("partition") + "/" + line.get("offset"))
                .toList();
    }

    static byte[] utf8(String text) {
        return text == null ? null : text.getBytes(UTF_8);
    }
}
