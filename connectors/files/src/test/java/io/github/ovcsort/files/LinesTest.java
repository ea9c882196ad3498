package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class LinesTest {
    private static final Flux<String> MANY = Flux.range(0, 200_000).map(number -> "line " + number);

    @TempDir
    Path directory;

    @Test
    void whatIsWrittenIsReadBack() {
        Flux<String> lines = MANY.concatWithValues("", "é😀\uFFFD", "x".repeat(1 << 20));
        for (String name : List.of("plain.txt", "zipped.TXT.GZ")) {
            Path file = directory.resolve(name);

            assertThat(Lines.write(lines, file).block(PATIENCE)).isEqualTo(200_003);
            assertThat(Lines.read(file).collectList().block(PATIENCE))
                    .isEqualTo(lines.collectList().block());
        }
    }

    @Test
    void aFileLargeEnoughToBeSyncedAsItGrowsIsWhole() {
        Path file = directory.resolve("large");

        Lines.write(Flux.just("x".repeat(999_999)).repeat(69), file).block(PATIENCE);

        assertThat(file).hasSize(70_000_000);
        assertThat(Disk.holdsOpen(directory)).isFalse();
    }

    @Test
    void gzipIsRealAndEveryMemberIsRead() throws IOException {
        Path file = directory.resolve("a.gz");
        Lines.write(Flux.just("a"), file).block(PATIENCE);
        byte[] member = Files.readAllBytes(file);
        try (InputStream unzipped = new GZIPInputStream(Files.newInputStream(file))) {
            assertThat(unzipped).hasContent("a\n");
        }

        Files.write(file, member, StandardOpenOption.APPEND);
        assertThat(Lines.read(file).collectList().block(PATIENCE)).containsExactly("a", "a");

        Files.write(file, Arrays.copyOf(member, member.length - 3));
        assertThatThrownBy(() -> Lines.read(file).blockLast(PATIENCE)).hasMessageContainingAll("a.gz", "cut short");
    }

    @Test
    void lineEndsAndByteOrderMarksLeaveNoTrace() throws IOException {
        String text = "é\r\nb\rc\n\nd";
        for (byte[] saved : List.of(("\uFEFF" + text).getBytes(UTF_8), text.getBytes(UTF_16))) {
            Path file = Files.write(directory.resolve("a.txt"), saved);

            assertThat(Lines.read(file).collectList().block(PATIENCE)).containsExactly("é", "b", "c", "", "d");
        }
    }

    @Test
    void aCharacterThatTheEncodingLacksIsRefused() {
        Path file = directory.resolve("a.txt");

        assertThatThrownBy(() -> Lines.write(Flux.just("a", "\uD800"), file).block(PATIENCE))
                .hasMessageContaining("line 2");
        assertThatThrownBy(() -> Lines.write(
                                Flux.just("漢"), file, FileOptions.defaults().encoding(ISO_8859_1))
                        .block(PATIENCE))
                .hasMessageContaining("ISO-8859-1 lacks");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void readingFollowsDemandAndACancelClosesTheFile() throws InterruptedException {
        Path file = directory.resolve("a.txt");
        Lines.write(MANY, file).block(PATIENCE);

        StepVerifier.create(Lines.read(file), 1)
                .expectNext("line 0")
                .expectNoEvent(java.time.Duration.ofMillis(50))
                .thenRequest(1)
                .expectNext("line 1")
                .thenCancel()
                .verify(PATIENCE);
        Disk.await(() -> !Disk.holdsOpen(directory));
    }

    @Test
    void anErrorLeavesTheTargetAsItWas() throws IOException {
        Path file = Files.writeString(directory.resolve("a.txt"), "old");
        RuntimeException failure = new IllegalStateException("source");

        StepVerifier.create(Lines.write(MANY.concatWith(Flux.error(failure)), file))
                .expectErrorSatisfies(error -> assertThat(error).isSameAs(failure))
                .verify(PATIENCE);
        assertThat(file).hasContent("old");
        assertThat(Disk.namesIn(directory)).containsExactly("a.txt");
        assertThat(Disk.holdsOpen(directory)).isFalse();
    }

    @Test
    void aCancelLeavesTheTargetAsItWasAndStopsTheSource() throws Exception {
        Path file = Files.writeString(directory.resolve("a.txt"), "old");
        AtomicBoolean stopped = new AtomicBoolean();
        Disposable writing = Lines.write(MANY.concatWith(Flux.never()).doOnCancel(() -> stopped.set(true)), file)
                .subscribe();
        Disk.await(() -> Disk.namesIn(directory).size() == 2);

        writing.dispose();

        Disk.await(() -> Disk.namesIn(directory).size() == 1);
        assertThat(file).hasContent("old");
        assertThat(stopped).isTrue();
    }

    @Test
    void aMissingFileOrDirectoryIsNamed() {
        Path missing = directory.resolve("no/file");

        assertThatThrownBy(() -> Lines.read(missing).blockLast(PATIENCE)).hasMessageEndingWith("no such file.");
        assertThatThrownBy(() -> Lines.write(Flux.never(), missing).block(PATIENCE))
                .hasMessageEndingWith("no such directory.");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void permissionsAreKeptAndLinksAreFollowed() throws IOException {
        Path real = Files.writeString(directory.resolve("real"), "old");
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rwxrw----"));
        Path link = Files.createSymbolicLink(directory.resolve("link"), Path.of("real"));
        Path dangling = Files.createSymbolicLink(directory.resolve("dangling"), Path.of("later"));

        Lines.write(Flux.just("new"), link)
                .then(Lines.write(Flux.just("new"), dangling))
                .block(PATIENCE);

        assertThat(List.of(link, dangling)).allMatch(Files::isSymbolicLink);
        assertThat(real).hasContent("new\n");
        assertThat(directory.resolve("later")).hasContent("new\n");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rwxrw----");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPipeIsWrittenDirectlyAndHoldsBackTheSource() throws Exception {
        Path pipe = Disk.fifo(directory.resolve("pipe"));
        AtomicLong produced = new AtomicLong();
        Flux<String> lines =
                Flux.range(0, 20_000).map(number -> "x".repeat(999)).doOnNext(line -> produced.incrementAndGet());
        CompletableFuture<Long> written = Lines.write(lines, pipe).toFuture();

        try (InputStream reader = Files.newInputStream(pipe)) {
            Thread.sleep(200);
            assertThat(produced.get()).isLessThan(2_000);
            assertThat(reader.readNBytes(30_000_000)).hasSize(20_000_000);
        }
        assertThat(written.get()).isEqualTo(20_000);
        assertThat(Files.isRegularFile(pipe)).isFalse();
    }

    @Test
    void aStringThatWouldBeReadAsSeveralLinesIsRefused() throws IOException {
        Path file = Files.writeString(directory.resolve("a.txt"), "old");
        for (String line : List.of("a\nb", "a\rb", "a\n")) {
            assertThatThrownBy(
                            () -> Lines.write(Flux.just("crlf\r", line), file).block(PATIENCE))
                    .hasMessageContainingAll("a.txt, line 2", "holds a line end", "Split it");
            assertThat(file).hasContent("old");
        }
    }
}
