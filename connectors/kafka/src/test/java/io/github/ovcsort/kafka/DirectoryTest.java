package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.unchecked;
import static io.github.ovcsort.kafka.Topic.pairs;
import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.error.FileException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

/** Exports that share a directory, or a path. */
@Timeout(120)
class DirectoryTest {
    private static final long DAY = 86_400_000;

    private final Topic topic = Topic.create(2).add(0, 1, "a", "1");
    private final List<String> notices = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    private TopicExport full() {
        return topic.export().onNotice(notices::add);
    }

    private TopicExport after(String name) {
        return TopicExport.of(topic.snapshot().after(ExportManifest.read(ExportManifest.pathFor(file(name)))))
                .onNotice(notices::add);
    }

    private Path file(String name) {
        return directory.resolve(name);
    }

    private void makeChainOfTwo() {
        full().writeTo(file("1"));
        topic.add(0, 2, "b", "2");
        after("1").writeTo(file("2"));
        topic.add(0, 3, "c", "3");
    }

    @Test
    void theFirstExportIsNotRepeatedBesideItsChainUnderAnyName() {
        makeChainOfTwo();
        AtomicBoolean read = new AtomicBoolean();

        for (String name : List.of("1", "2", "again")) {
            assertThatThrownBy(() -> full().onRead((done, total) -> read.compareAndSet(false, done > 0))
                            .writeTo(file(name)))
                    .isInstanceOf(FileException.class)
                    .hasMessageContainingAll("after()", "another directory");
        }

        assertThat(read).isFalse();
        assertThat(directory.toFile().list()).hasSize(4);
        assertThat(pairs(file("1"))).containsExactly("a=1");
    }

    @Test
    void anIncrementDoesNotRunTwiceUnderTwoNames() {
        makeChainOfTwo();

        assertThatThrownBy(() -> after("1").writeTo(file("other")))
                .isInstanceOf(FileException.class)
                .hasMessageContainingAll("records in common", "the manifest of " + file("2"));
    }

    @Test
    void norDoesOneThatHasOnlyDeferredRecords() {
        topic.add(0, 30, "b", "2");
        TopicExport.of(topic.snapshot().to(Instant.ofEpochMilli(20))).writeTo(file("1"));
        after("1").writeTo(file("2"));

        assertThatThrownBy(() -> after("1").writeTo(file("other"))).hasMessageContaining("records in common");
    }

    @Test
    void anIncrementIsRepeatedUnderItsOwnNameWhereverItStandsInTheChain() throws IOException {
        makeChainOfTwo();
        ExportManifest second = after("1").writeTo(file("2"));
        after("2").writeTo(file("3"));
        topic.add(1, 4, "d", "4");

        assertThat(notices).isEmpty();
        assertThat(after("1").writeTo(file("2"))).isEqualTo(second);
        assertThat(notices).singleElement().asString().contains("holds this increment already");
        after("2").writeTo(file("3"));
        assertThat(Stream.of("1", "2", "3").flatMap(name -> pairs(file(name)).stream()))
                .containsExactly("a=1", "b=2", "c=3", "d=4");

        assertThatThrownBy(() -> after("1").byKey().writeTo(file("2"))).hasMessageContaining("goes on from the ends");
        Files.writeString(file("2"), "damaged");
        assertThatThrownBy(() -> after("1").writeTo(file("2"))).hasMessageContaining("goes on from the ends");
    }

    @Test
    void aRepeatIsSafeTooWhereEachIncrementHasItsOwnDirectory() throws IOException {
        for (String day : List.of("mon", "tue", "wed")) {
            Files.createDirectory(file(day));
        }
        full().writeTo(file("mon/out"));
        topic.add(0, 2, "b", "2");
        after("mon/out").writeTo(file("tue/out"));
        topic.add(0, 3, "c", "3");
        after("tue/out").writeTo(file("wed/out"));

        after("mon/out").writeTo(file("tue/out"));
        assertThat(pairs(file("tue/out"))).containsExactly("b=2");

        Files.delete(file("tue/out"));
        assertThat(after("mon/out").writeTo(file("tue/out")).count()).isEqualTo(2);
    }

    @Test
    void theLastOfSeveralEmptyIncrementsTakesNewRecordsWhenItIsRepeated() {
        full().writeTo(file("1"));
        after("1").writeTo(file("2"));
        after("2").writeTo(file("3"));
        topic.add(0, 2, "b", "2");

        assertThat(after("1").writeTo(file("2")).count()).isZero();
        assertThat(after("2").writeTo(file("3")).count()).isOne();
    }

    @Test
    void wholeExportsOtherTopicsAndACopyOfAManifestAreNoOverlap() throws IOException {
        full().writeTo(file("monday"));
        full().writeTo(file("tuesday"));
        Topic.create(1).addValues("x").export().writeTo(file("other"));
        topic.add(0, 2, "b", "2");
        after("tuesday").partitionBy(DAYS).writeTo(file("2"));
        Files.copy(file("2.manifest.json"), file("last.manifest.json"));

        assertThat(after("tuesday").partitionBy(DAYS).writeTo(file("2")).count())
                .isOne();
        assertThat(after("last").writeTo(file("3")).count()).isZero();
    }

    @Test
    void splitExportsShareTheirDirectoriesOnlyForOtherRecords() {
        topic.add(0, DAY, "b", "2");
        Instant midnight = Instant.ofEpochMilli(DAY);
        TopicExport.of(topic.snapshot().to(midnight)).partitionBy(DAYS).writeTo(file("1"));
        TopicExport.of(topic.snapshot().from(midnight)).partitionBy(DAYS).writeTo(file("2"));

        assertThatThrownBy(() -> full().partitionBy(DAYS).writeTo(file("3"))).hasMessageContaining("records in common");
    }

    @Test
    void aReplacedExportLeavesNoOutdatedFileAndLosesNoOnlyCopy() {
        TopicExport latest = full().latestPerKey().partitionBy(DAYS);
        latest.writeTo(file("part"));
        topic.add(0, DAY, "a", "2");
        latest.writeTo(file("part"));
        assertThat(file("dt=1970-01-01/part")).doesNotExist();

        full().partitionBy(DAYS).writeTo(file("part"));
        topic.deleteBefore(0, 1);
        assertThatThrownBy(() -> full().partitionBy(HOURS).writeTo(file("part")))
                .hasMessageContaining("Move them away");
        full().partitionBy(DAYS).writeTo(file("part"));

        assertThat(pairs(file("dt=1970-01-01/part"))).containsExactly("a=1");
        assertThat(notices).singleElement().asString().startsWith("Kept 1 file");
    }

    @Test
    void anExportDoesNotReplaceALaterOneThatOvertookIt() {
        TopicExport overtaken = full().onRead((done, total) -> {
            if (done > 0) {
                topic.add(0, 2, "b", "2").export().writeTo(file("out"));
            }
        });

        assertThatThrownBy(() -> overtaken.writeTo(file("out"))).hasMessageContaining("A later snapshot");
        assertThat(pairs(file("out"))).containsExactly("a=1", "b=2");
    }

    @Test
    void ofTwoIncrementsAtOnceOnlyOneIsPublished() {
        full().writeTo(file("1"));
        topic.add(0, 2, "b", "2");
        TopicExport overtaken = after("1").onRead((done, total) -> {
            if (done > 0) {
                after("1").writeTo(file("2"));
            }
        });

        assertThatThrownBy(() -> overtaken.writeTo(file("other"))).hasMessageContaining("records in common");
        assertThat(directory.toFile().list()).hasSize(4);
    }

    @Test
    void exportsToOnePathAtOnceLeaveAFileAndItsOwnManifest() {
        topic.add(0, 0, "b", "2");
        for (int round = 0; round < 5; round++) {
            CyclicBarrier together = new CyclicBarrier(3);
            SortOptions meeting = SortOptions.defaults().onFinish(stats -> unchecked(together::await));

            Flux.just(full(), full().byKey(), full().valuesOnly())
                    .flatMap(export -> export.options(meeting).to(file("out")))
                    .blockLast();

            ExportManifest.read(file("out.manifest.json")).verify(file("out"));
            assertThat(directory.toFile().list()).hasSize(2);
        }
    }

    @Test
    void anExportWaitsWhileAnotherProcessPublishes() throws Exception {
        String classes = Path.of(LockHolder.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process other = new ProcessBuilder(
                        java,
                        "-cp",
                        classes,
                        LockHolder.class.getName(),
                        file(".ovc-sort.lock").toString())
                .start();
        try {
            assertThat(other.getInputStream().read()).isEqualTo('!');
            CountDownLatch sorted = new CountDownLatch(1);
            CompletableFuture<ExportManifest> export = full().options(
                            SortOptions.defaults().onFinish(stats -> sorted.countDown()))
                    .to(file("out"))
                    .toFuture();
            sorted.await();
            Cluster.sleep(500);
            assertThat(file("out")).doesNotExist();

            other.destroyForcibly();
            export.get().verify(file("out"));
            assertThat(directory.toFile().list()).hasSize(2);
        } finally {
            other.destroyForcibly();
        }
    }

    /** Holds the lock of a directory until it is killed. */
    static final class LockHolder {
        private LockHolder() {}

        public static void main(String[] args) throws IOException {
            try (FileChannel file =
                    FileChannel.open(Path.of(args[0]), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                file.lock();
                System.out.println('!');
                System.in.read();
            }
        }
    }

    @Test
    void besideParquetAllElseStartsWithAnUnderscore() {
        TopicExport split = full().decoder(bytes -> "{}").partitionBy(DAYS);

        assertThatThrownBy(() -> split.deadLetters(file("dead.jsonl")).writeTo(file("1.parquet")))
                .isInstanceOf(FileException.class)
                .hasMessageContaining("Name it " + file("_dead.jsonl"));
        split.deadLetters(file("_dead.jsonl")).writeTo(file("1.parquet"));

        assertThat(directory.toFile().list())
                .containsExactlyInAnyOrder("dt=1970-01-01", "_1.parquet.manifest.json", "_dead.jsonl");
    }

    @Test
    void aManifestOfParquetOpensUnderEitherNameAndCountsUnderTheOld() throws IOException {
        Path old = file("1.parquet.manifest.json");
        ExportManifest first = full().writeTo(file("1.parquet"));
        assertThat(ExportManifest.read(old)).isEqualTo(first);

        Files.move(ExportManifest.pathFor(file("1.parquet")), old);
        assertThat(ExportManifest.read(ExportManifest.pathFor(file("1.parquet"))))
                .isEqualTo(first);
        assertThatThrownBy(() -> after("1.parquet").writeTo(file("1.parquet")))
                .hasMessageContaining("a name of its own");
        full().writeTo(file("1.parquet"));
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("1.parquet", "_1.parquet.manifest.json");
    }
}
