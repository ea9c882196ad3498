package io.github.ovcsort.kafka;

import static io.github.ovcsort.kafka.Cluster.await;
import static io.github.ovcsort.kafka.Cluster.unchecked;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.kafka.error.TopicException;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.Disposable;

@Timeout(120)
class PublicationTest {
    private static final Topic TOPIC = Topic.ofManyFetches(1000);

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"out.jsonl", "out.jsonl.gz", "out.jsonl.zst"})
    void theManifestDescribesTheFileAsItIsStored(String name) throws Exception {
        Path file = directory.resolve(name);

        ExportManifest manifest = TOPIC.export().to(file).block();

        byte[] stored = Files.readAllBytes(file);
        assertThat(manifest.sha256())
                .isEqualTo(HexFormat.of()
                        .formatHex(MessageDigest.getInstance("SHA-256").digest(stored)));
        assertThat(manifest.bytes()).isEqualTo(stored.length);
        assertThat(ExportManifest.read(directory.resolve(name + ".manifest.json")))
                .isEqualTo(manifest);
        assertThat(directory.toFile().list()).hasSize(2);
        String compression = name.endsWith(".gz") ? "gzip" : name.endsWith(".zst") ? "zstd" : "none";
        assertThat(manifest.toJson()).contains("\"compression\": \"" + compression + "\"");
        byte[] plain = switch (compression) {
            case "gzip" -> new GZIPInputStream(new ByteArrayInputStream(stored)).readAllBytes();
            case "zstd" -> Zstd.decompress(stored, 2_000_000);
            default -> stored;
        };
        assertThat(new String(plain, UTF_8).lines().toList()).hasSize(1000).isEqualTo(Topic.lines(TOPIC.export()));
    }

    @Test
    void twoExportsAreTheSameBytesWhateverTheBudget() {
        AtomicReference<SortStats> stats = new AtomicReference<>();
        ExportManifest roomy = TOPIC.export().writeTo(directory.resolve("a"));

        ExportManifest tight = TOPIC.export()
                .options(SortOptions.defaults().memory("256KiB").onFinish(stats::set))
                .writeTo(directory.resolve("b"));

        assertThat(stats.get().runs()).isGreaterThan(1);
        assertThat(Topic.withoutTimes(tight.toJson())).isEqualTo(Topic.withoutTimes(roomy.toJson()));
        assertThat(directory.resolve("b")).hasSameBinaryContentAs(directory.resolve("a"));
    }

    @Test
    void anEmptyTopicGivesAnEmptyFileAndAManifest() {
        Path file = directory.resolve("out.jsonl");

        Topic.create(1).export().by("n").latestPerKey().writeTo(file);

        assertThat(file).isEmptyFile();
        assertThat(ExportManifest.read(ExportManifest.pathFor(file)).count()).isZero();
    }

    @Test
    void progressRisesToTheTotalThatIsKnownFromTheStart() {
        List<Long> seen = new ArrayList<>();

        Topic.lines(TOPIC.export().onRead((done, total) -> {
            assertThat(total).isEqualTo(1000);
            seen.add(done);
        }));

        assertThat(seen).isSorted().startsWith(0L).endsWith(1000L).hasSizeGreaterThan(5);
    }

    @Test
    void aFailureOrACancelLeavesTheOldFilesAndNothingElse() {
        Path file = directory.resolve("out.jsonl");
        ExportManifest old = TOPIC.export().byKey().writeTo(file);
        CountDownLatch reading = new CountDownLatch(1);
        CountDownLatch cancelled = new CountDownLatch(1);

        assertThatThrownBy(() -> TOPIC.export().by("n").writeTo(file)).isInstanceOf(TopicException.class);
        Disposable export = TOPIC.export()
                .onRead((done, total) -> {
                    reading.countDown();
                    unchecked(() -> cancelled.await(60, SECONDS));
                })
                .to(file)
                .subscribe();
        unchecked(() -> reading.await(60, SECONDS));
        assertThat(directory.toFile().list()).hasSize(4);
        export.dispose();
        cancelled.countDown();

        await("the temporary files are gone", () -> directory.toFile().list().length == 2);
        assertThat(Cluster.isOpen(TOPIC.name())).isFalse();
        assertThat(ExportManifest.read(ExportManifest.pathFor(file))).isEqualTo(old);
        old.verify(file);
    }

    @ParameterizedTest
    @ValueSource(strings = {"out.jsonl", "out.jsonl.manifest.json"})
    void whenEitherRenameFailsNoManifestIsLeftToVouchForAnotherFile(String blocked) {
        Path file = directory.resolve("out.jsonl");
        TOPIC.export().byKey().writeTo(file);
        Path obstacle = directory.resolve(blocked);

        // No file can be renamed over a directory.
        assertThatThrownBy(() -> TOPIC.export()
                        .onRead((done, total) -> unchecked(() ->
                                done == 0 && Files.deleteIfExists(obstacle) ? Files.createDirectory(obstacle) : null))
                        .writeTo(file))
                .isInstanceOf(FileException.class);

        assertThat(Files.isRegularFile(ExportManifest.pathFor(file))).isFalse();
        assertThat(directory).isDirectoryNotContaining("glob:**.tmp");
    }

    @Test
    void aWrongPathFailsBeforeAnythingIsRead() throws IOException {
        AtomicBoolean read = new AtomicBoolean();
        TopicExport export = TOPIC.export().onRead((done, total) -> read.set(true));
        Files.createDirectory(directory.resolve("out.manifest.json"));

        assertThatThrownBy(() -> export.writeTo(directory.resolve("missing/out")))
                .hasMessageContaining("no such directory");
        assertThatThrownBy(() -> export.writeTo(directory.resolve("out"))).hasMessageContaining("out.manifest.json");
        assertThat(read).isFalse();
        assertThat(directory.toFile().list()).hasSize(1);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aFullDiskIsAnError() {
        assertThatThrownBy(() -> TOPIC.export().writeTo(Path.of("/dev/full")))
                .isInstanceOf(FileException.class)
                .hasMessageStartingWith("Cannot write /dev/full");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void aPipeGetsTheLinesAndNoManifest() throws Exception {
        Path pipe = directory.resolve("pipe");
        new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor();
        CompletableFuture<ExportManifest> export = TOPIC.export().to(pipe).toFuture();

        assertThat(Files.readAllLines(pipe)).hasSize(1000);
        assertThat(export.get().count()).isEqualTo(1000);
        assertThat(directory.toFile().list()).containsExactly("pipe");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aLinkToAnOpenFileGetsTheLinesAndNoManifest() throws IOException {
        Path log = directory.toRealPath().resolve("log");
        try (OutputStream open = Files.newOutputStream(log)) {
            open.write("earlier\n".getBytes(UTF_8));
            TOPIC.export().writeTo(Files.createSymbolicLink(directory.resolve("link"), descriptorOf(log)));
        }

        assertThat(Files.readAllLines(log)).hasSize(1001).startsWith("earlier");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("log", "link");
    }

    private static Path descriptorOf(Path file) throws IOException {
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            if (descriptor.getCanonicalFile().equals(file.toFile())) {
                return descriptor.toPath();
            }
        }
        throw new AssertionError(file + " is not open.");
    }

    @Test
    void aSuffixThatCannotBeHonouredIsRefusedOrRemarkedOn() {
        List<String> notices = new ArrayList<>();
        TopicExport export = Topic.create(1).addValues("a,1").export().onNotice(notices::add);

        assertThatThrownBy(() -> export.writeTo(directory.resolve("out.jsonl.xz")))
                .hasMessageContaining("not .xz");
        assertThat(directory).isEmptyDirectory();
        export.writeTo(directory.resolve("out.json.gz"));
        export.valuesOnly().writeTo(directory.resolve("values.csv"));
        assertThat(notices).isEmpty();

        export.writeTo(directory.resolve("out.csv.gz"));
        export.valuesOnly().writeTo(directory.resolve("out.orc"));
        assertThat(notices)
                .satisfiesExactly(
                        first -> assertThat(first).contains("out.csv.gz will hold JSON Lines"),
                        second -> assertThat(second).contains("out.orc will hold lines of text"));
    }
}
