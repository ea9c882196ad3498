package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.BROKER;
import static io.github.ovcsort.kafka.Cluster.unchecked;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.kafka.error.TopicException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/**
 * Producers write, delete and abort on compacted topics while the cleaner runs, and a chain of increments is exported,
 * killed, resumed and repeated. Each link must leave the chain at exactly the topic's state at its ends. A seed fixes what
 * is written and done, though not how the threads meet. Every third has a {@code delete.retention.ms} so short that
 * exports must stop; the others have Kafka's, and never may.
 */
@Tag("slow")
class SoakTest {
    private static final int SEEDS = Integer.getInteger("ovcsort.seeds", 6);
    private static final int FIRST_SEED = Integer.getInteger("ovcsort.firstSeed", 0);
    private static final int AT_ONCE = 20;
    private static final int LINKS = 4;
    private static final int KEYS = 40;

    /** An error from a listener leaves the files as a kill would. */
    private static final class Kill extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private record Change(int partition, long offset, String key, String value) {}

    private final Map<String, LongAdder> counts = new ConcurrentSkipListMap<>();

    @TempDir
    Path directory;

    @Test
    void aChainOfExportsThatSucceededReplaysToTheTopicsState() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE);
        try {
            Map<Integer, Future<?>> runs = new TreeMap<>();
            IntStream.range(FIRST_SEED, FIRST_SEED + SEEDS)
                    .forEach(seed -> runs.put(seed, threads.submit(new Run(seed))));
            runs.forEach((seed, run) -> assertThat(run).as("seed %d", seed).succeedsWithin(Duration.ofMinutes(5)));
        } finally {
            threads.shutdownNow();
            System.out.println("Seeds " + FIRST_SEED + " to " + (FIRST_SEED + SEEDS - 1) + ": " + counts);
        }
        assertThat(counts).containsKeys("kills", "exports that read on", "records cleaned", "transactions aborted");
    }

    private void count(String event, long times) {
        if (times > 0) {
            counts.computeIfAbsent(event, name -> new LongAdder()).add(times);
        }
    }

    /** Writes on a thread of its own, in and outside of transactions, and remembers what was committed. */
    private final class Writer implements Runnable {
        final List<Change> committed = new ArrayList<>();
        volatile boolean stopped;
        private final Topic topic;
        private final int partitions;
        private final Random random;

        Writer(Topic topic, int partitions, long seed) {
            this.topic = topic;
            this.partitions = partitions;
            this.random = new Random(seed);
        }

        @Override
        public void run() {
            try (var producer = BROKER.producer(Map.of("transactional.id", topic.name()))) {
                producer.initTransactions();
                while (!stopped) {
                    committed.addAll(writeSome(Cluster.PRODUCER));
                    if (random.nextBoolean()) {
                        transact(producer);
                    }
                }
            }
        }

        private void transact(Producer<byte[], byte[]> producer) {
            producer.beginTransaction();
            List<Change> changes = writeSome(producer);
            committed.addAll(writeSome(Cluster.PRODUCER));
            if (random.nextInt(3) == 0) {
                producer.abortTransaction();
                count("transactions aborted", 1);
            } else {
                producer.commitTransaction();
                committed.addAll(changes);
            }
        }

        private List<Change> writeSome(Producer<byte[], byte[]> producer) {
            List<Callable<Change>> sent = new ArrayList<>();
            for (int left = 1 + random.nextInt(20); left > 0; left--) {
                int number = random.nextInt(KEYS);
                String value = random.nextInt(4) == 0 ? null : String.valueOf(random.nextLong());
                long time = System.currentTimeMillis() - random.nextInt(300);
                Future<RecordMetadata> place =
                        producer.send(topic.record(number % partitions, time, "k" + number, value));
                sent.add(() -> new Change(place.get().partition(), place.get().offset(), "k" + number, value));
            }
            Cluster.sleep(100 + random.nextInt(400));
            return sent.stream().map(Cluster::unchecked).toList();
        }
    }

    /** One seed's topic and chain. */
    private final class Run implements Callable<Void> {
        private final Random random;
        private final boolean hasty;
        private final boolean latestPerKey;
        private final Path home;
        private final List<Instant> timeLimits = new ArrayList<>();
        private Topic topic;

        Run(int seed) {
            random = new Random(new SplittableRandom(seed).nextLong());
            hasty = seed % 3 == 2;
            latestPerKey = random.nextBoolean();
            home = directory.resolve("seed-" + seed);
        }

        @Override
        public Void call() throws Exception {
            Files.createDirectory(home);
            int partitions = 1 + random.nextInt(2);
            Map<String, String> settings = new HashMap<>(
                    Map.of("cleanup.policy", "compact", "segment.ms", "700", "min.cleanable.dirty.ratio", "0.01"));
            settings.put("segment.index.bytes", "4096");
            if (hasty) {
                settings.put("delete.retention.ms", String.valueOf(500 + random.nextInt(15_000)));
            }
            topic = Topic.create(partitions, settings);
            Writer writer = new Writer(topic, partitions, random.nextLong());
            FutureTask<Void> writing = new FutureTask<>(writer, null);
            new Thread(writing).start();
            String kind = hasty ? "short retention" : "default retention";
            try {
                exportChain();
                count("chains finished, " + kind, 1);
            } catch (TopicException stop) {
                if (!hasty || !stop.getMessage().contains("delete.retention.ms")) {
                    throw stop;
                }
                count("chains stopped, " + kind, 1);
            } finally {
                writer.stopped = true;
                writing.get();
            }
            check(writer.committed);
            long written = writer.committed.stream()
                    .filter(change -> change.partition() == 0)
                    .count();
            count("records cleaned", written - topic.offsetsInLog().size());
            Cluster.ADMIN.deleteTopics(List.of(topic.name())).all().get();
            return null;
        }

        private void exportChain() {
            for (int link = 0; link < LINKS; link++) {
                Cluster.sleep(random.nextInt(1500));
                // A past state cannot be had from a compacted log, but the records up to a time can.
                boolean defers = !latestPerKey && link < LINKS - 1 && random.nextInt(3) == 0;
                timeLimits.add(defers ? Instant.now().minusMillis(150) : null);
                export(link);
                if (random.nextInt(3) == 0) {
                    export(link == 0 ? 0 : 1 + random.nextInt(link));
                    count("repeats", 1);
                }
            }
        }

        /** Calls the export until a call is not killed. */
        private void export(int link) {
            for (int kills = random.nextInt(3); ; kills--) {
                try {
                    call(link, kills > 0 ? random.nextInt(130) : Integer.MAX_VALUE);
                    count("exports", 1);
                    return;
                } catch (Kill killed) {
                    count("kills", 1);
                    Cluster.sleep(random.nextInt(1000));
                }
            }
        }

        /** @param killAt the percentage of the offsets. Over 100, the kill comes once all is sorted. */
        private void call(int link, int killAt) {
            Map<String, Object> config = topic.config();
            config.put("max.partition.fetch.bytes", 400 + random.nextInt(2000));
            config.put("max.poll.records", 5 + random.nextInt(50));
            TopicSnapshot snapshot = TopicSnapshot.of(config, topic.name());
            snapshot = link == 0 ? snapshot : snapshot.after(manifestOf(link - 1));
            snapshot = timeLimits.get(link) == null ? snapshot : snapshot.to(timeLimits.get(link));
            Random pauses = new Random(random.nextLong());
            Set<Long> totals = new HashSet<>();
            TopicExport export = TopicExport.of(snapshot)
                    .resumeIn(home.resolve("work"))
                    .onNotice(notice -> {})
                    .onRead((done, total) -> {
                        if (done > 0 && 100 * done / total >= killAt) {
                            throw new Kill();
                        }
                        // The cleaner gets time to work on what is unread.
                        Cluster.sleep(
                                totals.add(total) && pauses.nextBoolean() && totals.size() < 4
                                        ? pauses.nextInt(1000)
                                        : 0);
                    })
                    .options(SortOptions.defaults().memory("1MiB").onFinish(stats -> {
                        if (killAt > 100 && killAt != Integer.MAX_VALUE) {
                            throw new Kill();
                        }
                    }));
            (latestPerKey ? export.latestPerKey() : export).writeTo(fileOf(link));
            count("exports that read on", totals.size() > 1 ? 1 : 0);
        }

        private Path fileOf(int link) {
            return home.resolve(link + ".jsonl");
        }

        private ExportManifest manifestOf(int link) {
            return ExportManifest.read(ExportManifest.pathFor(fileOf(link)));
        }

        private void check(List<Change> committed) {
            List<Change> chain = new ArrayList<>();
            for (int link = 0; Files.exists(fileOf(link)); link++) {
                ExportManifest manifest = manifestOf(link);
                manifest.verify(fileOf(link));
                chain.addAll(changesIn(fileOf(link)));
                assertThat(chain).doesNotHaveDuplicates().isSubsetOf(committed);
                if (timeLimits.get(link) == null) {
                    List<Change> upToEnds = committed.stream()
                            .filter(change -> change.offset()
                                    < manifest.ranges().get(change.partition()).end())
                            .toList();
                    assertThat(stateAfter(latestPerKey ? chain : byOffset(chain)))
                            .as("the state after link %d", link)
                            .isEqualTo(stateAfter(byOffset(upToEnds)));
                    count("states compared", 1);
                }
            }
        }
    }

    private static List<Change> changesIn(Path file) {
        return unchecked(() -> Files.readAllLines(file)).stream()
                .map(JsonMapper.shared()::readTree)
                .map(line -> new Change(
                        line.get("partition").asInt(),
                        line.get("offset").asLong(),
                        line.get("key").asString(),
                        line.get("value").stringValue(null)))
                .toList();
    }

    private static List<Change> byOffset(List<Change> changes) {
        return changes.stream().sorted(Comparator.comparingLong(Change::offset)).toList();
    }

    private static Map<String, String> stateAfter(List<Change> changes) {
        Map<String, String> state = new TreeMap<>();
        changes.forEach(change -> state.compute(change.key(), (key, old) -> change.value()));
        return state;
    }
}
