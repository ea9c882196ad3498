package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.unchecked;
import static io.github.ovcsort.kafka.Topic.manifestOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.kafka.ExportManifest.OffsetRange;
import io.github.ovcsort.kafka.error.TopicException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class IncrementTest {
    private final List<String> notices = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    /** Writes transactions of late records and deletions until it is stopped, and aborts one in three. */
    private static final class Writer {
        final List<String> committed = new ArrayList<>();
        final Semaphore transactions = new Semaphore(0);
        volatile boolean stopped;
        int aborted;

        void writeTo(Topic topic) {
            Random random = new Random(19);
            try (var producer = Cluster.BROKER.producer(Map.of("transactional.id", topic.name()))) {
                producer.initTransactions();
                for (int round = 0; !stopped; round++) {
                    producer.beginTransaction();
                    List<Future<RecordMetadata>> sent = new ArrayList<>();
                    for (int i = 0; i < 30; i++) {
                        int key = random.nextInt(200);
                        String value = random.nextInt(4) == 0 ? null : round + "." + i;
                        sent.add(producer.send(topic.record(key % 3, random.nextInt(1_000_000), "k" + key, value)));
                    }
                    producer.flush();
                    if (round % 3 == 1) {
                        producer.abortTransaction();
                        aborted++;
                    } else {
                        producer.commitTransaction();
                        sent.stream()
                                .map(each -> unchecked(each::get))
                                .forEach(each -> committed.add(each.partition() + "/" + each.offset()));
                    }
                    transactions.release();
                }
            }
        }
    }

    @Test
    void aChainHoldsEveryCommittedRecordOnceAndReplaysToTheFullState() throws Exception {
        Topic topic = Topic.create(3);
        Writer writer = new Writer();
        CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> writer.writeTo(topic));
        Chain records = new Chain(topic, "records", export -> export);
        Chain changes = new Chain(topic, "changes", export -> export.latestPerKey());
        try {
            for (int i = 0; i < 5; i++) {
                writer.transactions.drainPermits();
                assertThat(writer.transactions.tryAcquire(4, 60, TimeUnit.SECONDS))
                        .isTrue();
                records.extend();
                changes.extend();
            }
        } finally {
            writer.stopped = true;
            writing.join();
        }
        topic.add(0, 1, "last", "0").add(1, 1, "last-1", "1").add(2, 1, "last-2", "2");
        Cluster.await(
                "the last markers are in", () -> Topic.lines(topic.export()).size() == writer.committed.size() + 3);
        records.extend();
        changes.extend();

        assertThat(writer.aborted).isGreaterThan(4);
        assertThat(records.links).filteredOn(link -> !link.isEmpty()).hasSizeGreaterThan(3);
        assertThat(records.lines()
                        .filter(line -> !line.get("key").asString().startsWith("last"))
                        .map(line -> line.get("partition") + "/" + line.get("offset")))
                .containsExactlyInAnyOrderElementsOf(writer.committed);
        assertThat(changes.lines()).anyMatch(line -> line.get("value").isNull());
        Map<JsonNode, JsonNode> state = new HashMap<>();
        changes.lines()
                .forEach(line -> state.compute(
                        line.get("key"), (key, old) -> line.get("value").isNull() ? null : line));
        assertThat(state.values())
                .containsExactlyInAnyOrderElementsOf(Topic.json(topic.export().latestPerKey()));
        assertThat(notices).isEmpty();
    }

    /** Exports, each of which goes on from the stored manifest of the one before. */
    private final class Chain {
        final List<List<JsonNode>> links = new ArrayList<>();
        private final String name;
        private final UnaryOperator<TopicExport> options;
        private TopicSnapshot next;

        Chain(Topic topic, String name, UnaryOperator<TopicExport> options) {
            this.name = name;
            this.options = options;
            this.next = topic.snapshot();
        }

        void extend() throws IOException {
            Path file = Files.createDirectories(directory.resolve(name)).resolve(links.size() + ".jsonl");
            options.apply(TopicExport.of(next).onNotice(notices::add)).writeTo(file);
            links.add(Files.readAllLines(file).stream()
                    .map(JsonMapper.shared()::readTree)
                    .toList());
            next = next.after(ExportManifest.read(ExportManifest.pathFor(file)));
        }

        Stream<JsonNode> lines() {
            return links.stream().flatMap(List::stream);
        }
    }

    private TopicExport after(Topic topic, ExportManifest earlier) {
        return TopicExport.of(topic.snapshot().after(earlier)).onNotice(notices::add);
    }

    @Test
    void aNewPartitionIsReadWholeAndOneThatIsLeftOutKeepsItsPlace() throws Exception {
        Topic topic = Topic.create(2).add(0, 5, "a", "1").add(1, 5, "b", "2");
        ExportManifest first = manifestOf(topic.snapshot());
        Cluster.ADMIN
                .createPartitions(Map.of(topic.name(), NewPartitions.increaseTo(3)))
                .all()
                .get();
        topic.add(0, 1, "a", "3").add(1, 2, "b", "4").add(2, 3, "c", "5");

        ExportManifest second = manifestOf(topic.snapshot().after(first).partitions(0));

        assertThat(second.ranges())
                .extracting(OffsetRange::partition, OffsetRange::start, OffsetRange::end)
                .containsExactly(tuple(0, 1L, 2L), tuple(1, 1L, 1L));
        assertThat(Topic.values(after(topic, second))).containsExactly("4", "5");
        assertThat(topic.snapshot().after(first).records().count().block()).isEqualTo(3);
    }

    @Test
    void aGapIsAnErrorButDeletingWhatWasExportedIsNot() {
        Topic topic = Topic.create(1).addValues("a", "b");
        ExportManifest first = manifestOf(topic.snapshot());
        topic.addValues("c", "d", "e").deleteBefore(0, 2);
        assertThat(Topic.values(after(topic, first))).containsExactly("c", "d", "e");

        topic.deleteBefore(0, 4);

        assertThatThrownBy(() -> Topic.values(after(topic, first)))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("partition 0, offset 2", "to offset 3 were deleted", "full export");
    }

    @Test
    void theManifestOfAnotherTopicOrOfALongerLogIsRefused() throws IOException {
        Topic topic = Topic.create(1).addValues("a");
        String json = manifestOf(topic.snapshot()).toJson();
        Map<String, String> errors = Map.of(
                json.replace(topic.name(), "other"), "is of topic \"other\"",
                json.replaceFirst("\"topicId\": \"", "$0x"), "created anew",
                json.replace("\"end\": 1", "\"end\": 2"), "cut back");

        for (var error : errors.entrySet()) {
            ExportManifest earlier = ExportManifest.read(Files.writeString(directory.resolve("m"), error.getKey()));
            assertThatThrownBy(() -> Topic.values(after(topic, earlier)))
                    .isInstanceOf(TopicException.class)
                    .hasMessageContaining(error.getValue());
        }
    }

    @Test
    void anIncrementDoesNotReplaceTheExportBeforeIt() {
        Topic topic = Topic.create(1).addValues("a");
        Path file = directory.resolve("out.jsonl");
        ExportManifest first = topic.export().writeTo(file);

        assertThatThrownBy(() -> after(topic, first).writeTo(file))
                .isInstanceOf(FileException.class)
                .hasMessageContaining("a name of its own");
        first.verify(file);
    }

    @Test
    void anIncrementDoesNotReplaceAnExportWhoseManifestWasMovedAway() throws IOException {
        Topic topic = Topic.create(1).addValues("a");
        Path whole = directory.resolve("whole.jsonl");
        Path split = directory.resolve("split.jsonl");
        ExportManifest ofWhole = topic.export().writeTo(whole);
        ExportManifest ofSplit = topic.export().partitionBy(ChronoUnit.DAYS).writeTo(split);
        Files.delete(ExportManifest.pathFor(whole));
        Files.delete(ExportManifest.pathFor(split));
        topic.addValues("b");

        assertThatThrownBy(() -> after(topic, ofWhole).writeTo(whole)).hasMessageContaining("a name of its own");
        assertThatThrownBy(
                        () -> after(topic, ofSplit).partitionBy(ChronoUnit.DAYS).writeTo(split))
                .hasMessageContaining("a name of its own");
        ofWhole.verify(whole);
        ofSplit.verify(split);
    }

    @Test
    void anIncrementDoesNotReplaceAnOlderExportOfItsChain() throws IOException {
        Topic topic = Topic.create(1).addValues("a");
        Path file = directory.resolve("even.jsonl");
        ExportManifest first = topic.export().writeTo(file);
        ExportManifest second = after(topic.addValues("b"), first).writeTo(directory.resolve("odd.jsonl"));
        TopicExport third = after(topic.addValues("c"), second);

        assertThatThrownBy(() -> third.writeTo(file)).hasMessageContaining("a name of its own");
        first.verify(file);
        Files.delete(file);
        assertThat(third.writeTo(file).count()).isOne();
    }

    @Test
    void anExportInPlaceOfItsManifestIsToldWhereThatIs() {
        Topic topic = Topic.create(1).addValues("a", "b");
        for (String name : List.of("out.jsonl", "out.parquet")) {
            Path file = directory.resolve(name);
            topic.export().writeTo(file);

            assertThatThrownBy(() -> ExportManifest.read(file))
                    .isInstanceOf(FileException.class)
                    .hasMessageContaining("OUT.manifest.json");
        }
    }

    @Test
    void anIncrementOfTheLatestPerKeyKeepsDeletionsOrStops() {
        Topic topic = Topic.create(1).add(0, 1, "a", "1").add(0, 1, "b", "1");
        TopicExport latest = after(topic, manifestOf(topic.snapshot())).latestPerKey();
        topic.add(0, 2, "b", null).add(0, 3, "b", "2");

        assertThat(Topic.lines(latest.valuesOnly())).containsExactly("2");
        topic.add(0, 4, "a", null);
        assertThat(Topic.pairs(latest)).containsExactly("b=2", "a=null");
        assertThat(Topic.pairs(latest.byKey())).containsExactly("a=null", "b=2");
        for (TopicExport export :
                List.of(latest, latest.byKey(), topic.export().latestPerKey().keepTombstones())) {
            assertThatThrownBy(() -> export.valuesOnly().writeTo(directory.resolve("out")))
                    .isInstanceOf(TopicException.class)
                    .hasMessageContainingAll("offset 4", "deletion", "valuesOnly()");
        }
        assertThat(directory).isEmptyDirectory();
        assertThat(notices).isEmpty();
    }

    @Test
    void whatIsTooLateGoesToALaterIncrementEvenFromAmongExportedRecords() {
        Topic topic =
                Topic.create(2).add(0, 10, "a", "10").add(0, 40, "b", "40").add(0, 15, "c", "15");
        topic.add(0, 25, "d", "25").add(1, 35, "e", "35");

        assertThat(link(1, topic.snapshot().to(at(20)), export -> export)).containsExactly("a=10", "c=15");
        topic.add(0, 5, "late", "5").add(0, 50, "f", "50");
        assertThat(link(2, topic.snapshot().to(at(30)), export -> export)).containsExactly("late=5", "d=25");
        assertThat(link(3, topic.snapshot().partitions(0).to(at(45)), export -> export))
                .containsExactly("b=40");
        assertThat(link(4, topic.snapshot(), export -> export)).containsExactly("e=35", "f=50");
        assertThat(link(5, topic.snapshot(), export -> export)).isEmpty();
        assertThat(notices).isEmpty();
    }

    @Test
    void aDeferredRecordDoesNotUndoALaterOneOfItsKey() {
        Topic topic = Topic.create(1).add(0, 10, "a", "1").add(0, 40, "a", "2").add(0, 40, "b", "stamped late");
        topic.add(0, 15, "b", "latest").add(0, 15, "c", "1");

        assertThat(link(1, topic.snapshot().to(at(20)), TopicExport::latestPerKey))
                .containsExactly("a=1", "b=latest", "c=1");
        assertThat(link(2, topic.snapshot(), TopicExport::latestPerKey)).containsExactly("a=2");
    }

    @Test
    void anIncrementStopsWhereTimesWouldLoseARecord() {
        Topic topic = Topic.create(1).add(0, 10, "a", "1").add(0, 30, "b", "2").add(0, 10, "c", "3");
        TopicSnapshot next =
                topic.snapshot().after(manifestOf(topic.snapshot().from(at(5)).to(at(20))));

        assertThat(Topic.pairs(TopicExport.of(next.from(at(20))))).containsExactly("b=2");
        topic.add(0, 19, "late", "4");
        assertThatThrownBy(() -> manifestOf(next.from(at(20))))
                .isInstanceOf(TopicException.class)
                .hasMessageContainingAll("offset 3", "in no export of the chain", "TopicSnapshot.from()");
        assertThatThrownBy(() -> manifestOf(next.to(at(19)))).hasMessageContaining("cannot end earlier");
        topic.deleteBefore(0, 2);
        assertThatThrownBy(() -> manifestOf(next)).hasMessageContainingAll("offset 1", "were deleted");
    }

    @Test
    void anEarlierVersionStartsAnIncrementThatAlsoHasWhatItsTimesLeftOut() {
        Topic topic = Topic.create(1).add(0, 10, "a", "1").add(0, 30, "b", "2").add(0, 10, "c", "3");
        ExportManifest first = manifestOf(topic.snapshot().to(at(20)));
        topic.add(0, 1, "d", "4");

        for (int version = 1; version <= 2; version++) {
            notices.clear();
            assertThat(Topic.pairs(after(topic, Topic.asVersion(version, first, directory))))
                    .containsExactly("d=4", "b=2");
            assertThat(notices).singleElement().asString().contains("version " + version, "could not be checked");
        }
    }

    /** Exports the link of that number, after the one before it, and returns its records. */
    private List<String> link(int number, TopicSnapshot snapshot, UnaryOperator<TopicExport> options) {
        Path before = ExportManifest.pathFor(directory.resolve((number - 1) + ".jsonl"));
        Path file = directory.resolve(number + ".jsonl");
        options.apply(TopicExport.of(number == 1 ? snapshot : snapshot.after(ExportManifest.read(before))))
                .onNotice(notices::add)
                .writeTo(file);
        return Topic.pairs(file);
    }

    private static Instant at(long millis) {
        return Instant.ofEpochMilli(millis);
    }
}
