package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.error.SpillException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A sort is stopped here by an error from its listener, which leaves what a kill would. The command's tests kill it. */
class ResumeTest {
    private static final int ROWS = 30_000;
    private static final SortOptions SMALL = SortOptions.defaults().memory(1 << 20);

    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    @TempDir
    Path directory;

    private final Random random = new Random(1);
    private final List<String> notices = new ArrayList<>();
    private final FileOptions layout = FileOptions.defaults().onNotice(notices::add);
    private Path kept;
    private Path out;

    @BeforeEach
    void chooseNames() {
        kept = directory.resolve("kept");
        out = directory.resolve("out");
    }

    @Test
    void plainLinesGoOnAndTheLastGetsTheLineEndOfThoseAboveIt() throws IOException {
        Path file = write("in", rows(row -> word() + "\r\n") + "last");

        assertResumes(sortOf(file), file);
    }

    @Test
    void quotedRowsGoOnInEveryFormThatTheyAreStoredIn() throws IOException {
        String table = "n,text\n" + rows(row -> random.nextInt(500) + ",\"" + word() + "\né" + row + "\"\n");
        Path marked = write("marked.csv", "\uFEFF" + table);
        Path wide = Files.writeString(directory.resolve("wide.csv"), table, UTF_16);
        Path packed = directory.resolve("packed.csv.gz");
        try (OutputStream gzip = new GZIPOutputStream(Files.newOutputStream(packed))) {
            gzip.write(table.getBytes(UTF_8));
        }

        for (Path file : List.of(marked, wide, packed)) {
            assertResumes(sortOf(file).by("n:number:desc"), file);
        }
    }

    @Test
    void manyInputsGoOnWithTheFootersOfThoseThatHadEnded() throws IOException {
        Path[] files = new Path[40];
        for (int i = 0; i < files.length; i++) {
            int rows = i % 7 == 0 ? 0 : i == 20 ? 10_000 : 1000;
            String body = IntStream.range(0, rows)
                    .mapToObj(row -> random.nextInt(50) + "\t" + word() + "\n")
                    .collect(Collectors.joining());
            files[i] = write(i + ".tsv", i == 0 ? "" : "n\ttext\n" + body + "end of " + i + "\n");
        }

        assertResumes(sortOf(files).by("n:number").reading(layout.footer(1)), files);
    }

    @Test
    void duplicatesAndLimitsReachAcrossCheckpoints() throws IOException {
        Path file = write("in.jsonl", rows(row -> "{\"k\":" + random.nextInt(9000) + ",\"row\":" + row + "}\n"));
        FileSort sort = sortOf(file).by("k");

        assertResumes(sort.distinct(Keep.FIRST), file);
        assertResumes(sort.distinct(Keep.LAST).limit(100).options(SMALL.compressed(true)), file);
        assertResumes(sort.limit(10), file);
        assertResumes(sort.limit(0), file);
        assertResumes(sortOf(file).per("k").by("row:desc").limit(2), file);
    }

    @Test
    void theKeysOfGnuSortAndTheOrderOfALanguageGoOn() throws IOException {
        Path file = write("in", rows(row -> random.nextInt(500) + ":" + word() + "\n"));

        assertResumes(sortOf(file).fieldSeparator(':').by("1,1nr", "2.2,2.4").locale(Locale.GERMAN), file);
    }

    @Test
    void theClosingNoticesCountTheRowsBeforeTheCheckpoint() throws IOException {
        Path file =
                write("in.csv", "n,text\n" + rows(row -> row % 999 == 5 ? "\nn/a,x\n,y\n" : row + "," + word() + "\n"));
        FileSort sort = sortOf(file).by("n:number").invalid(InvalidValues.LAST).distinct(Keep.FIRST);
        sort.writeTo(out);
        List<String> unbroken = List.copyOf(notices);

        stopAt(sort, Files.size(file) / 2);
        sort.resumeIn(kept).writeTo(out);

        assertThat(unbroken).hasSize(2);
        assertThat(notices.subList(1, notices.size())).isEqualTo(unbroken);
    }

    @Test
    void aRowThatContradictsOneBeforeTheCheckpointIsRefusedWithItsLine() throws IOException {
        // The checkpoint at a third of the file lies among rows that do not have the field.
        Path file =
                write("in.jsonl", "{\"k\":1}\n" + rows(row -> "{\"x\":\"" + word() + "\"}\n") + "{\"k\":\"one\"}\n");
        FileSort sort = sortOf(file).by("k");
        Throwable unbroken = catchThrowable(() -> sort.writeTo(out));

        stopAt(sort, Files.size(file) / 3);

        assertThatThrownBy(() -> sort.resumeIn(kept).writeTo(out))
                .hasMessage(unbroken.getMessage())
                .hasMessageContaining("line " + (ROWS + 2));
        assertThat(notices.get(0)).startsWith("Resuming");
    }

    @Test
    void aSortThatHasReadEverythingSpillsNothingMore() throws IOException {
        Path file = write("in", rows(row -> word() + "\n"));
        sortOf(file).writeTo(out);
        byte[] expected = Files.readAllBytes(out);
        Files.delete(out);
        SortOptions failing = SMALL.onFinish(stats -> {
            throw new Stop();
        });
        assertThatThrownBy(() -> sortOf(file).options(failing).resumeIn(kept).writeTo(out))
                .isInstanceOf(Stop.class);
        AtomicReference<SortStats> stats = new AtomicReference<>();

        long rows =
                sortOf(file).options(SMALL.onFinish(stats::set)).resumeIn(kept).writeTo(out);

        assertThat(rows).isEqualTo(ROWS);
        assertThat(out).hasBinaryContent(expected);
        assertThat(notices).singleElement().asString().contains("100%");
        assertThat(stats.get().spilledBytes()).isZero();
    }

    @Test
    void aSortThatRanOutOfDiskGoesOnWithMore() throws IOException {
        Path file = write("in", rows(row -> word() + "\n"));
        FileSort sort = sortOf(file).resumeIn(kept);
        assertThatThrownBy(() -> sort.options(SMALL.maxSpill(500_000)).writeTo(out))
                .isInstanceOf(SpillException.class);

        sort.options(SMALL.memory(256 << 10).parallelism(1)).writeTo(out);

        assertThat(notices).singleElement().asString().startsWith("Resuming");
        assertThat(Files.readAllLines(out))
                .isEqualTo(Files.readAllLines(file).stream().sorted().toList());
    }

    @Test
    void otherOptionsAreRefusedByName() throws IOException {
        Path file = write("in.csv", "a,b\n" + rows(row -> row + "," + word() + "\n"));
        Path other = write("other.csv", "a,b\n");
        FileSort sort = sortOf(file).by("a:number");
        stopAt(sort, Files.size(file) / 2);

        Map.of(
                        "by()", sort.by("a:number:desc"),
                        "limit()", sort.limit(5),
                        "distinct()", sort.distinct(Keep.LAST),
                        "zone()", sort.zone(ZoneId.of("Europe/Oslo")),
                        "timeFormat()", sort.timeFormat("dd/MM/yyyy"),
                        "noHeader()", sort.reading(layout.noHeader()),
                        "encoding()", sort.reading(layout.encoding(UTF_8)),
                        "compressed()", sort.options(SMALL.compressed(true)),
                        "other.csv", sort.and(other))
                .forEach((name, changed) -> assertThatThrownBy(
                                () -> changed.resumeIn(kept).writeTo(out))
                        .isInstanceOf(SortException.class)
                        .hasMessageContainingAll("other work", name));

        assertThat(out).doesNotExist();
        assertThat(sort.noSync().resumeIn(kept).writeTo(directory.resolve("elsewhere")))
                .isEqualTo(ROWS);
        assertThat(notices).singleElement().asString().startsWith("Resuming");
    }

    @Test
    void anInputThatHasChangedIsRefusedEvenWithItsOldSizeAndTime() throws IOException {
        String text = rows(row -> word() + "\n");
        Path file = write("in", text);
        FileTime time = Files.getLastModifiedTime(file);
        stopAt(sortOf(file), Files.size(file) / 2);
        FileSort again = sortOf(file).resumeIn(kept);

        Files.setLastModifiedTime(file, FileTime.fromMillis(time.toMillis() + 1000));
        assertThatThrownBy(() -> again.writeTo(out)).hasMessageContaining("differs: the input " + file.toRealPath());
        Files.setLastModifiedTime(write("in", "!" + text.substring(1)), time);
        assertThatThrownBy(() -> again.writeTo(out)).hasMessageContaining("differs: the input " + file.toRealPath());
    }

    @Test
    void whatCannotBeResumedIsRefusedBeforeAnyWork() throws IOException {
        FileSort sort = sortOf(write("in", "b\na\n")).resumeIn(kept);

        assertThatThrownBy(() ->
                        sort.and(new ByteArrayInputStream(new byte[0]), "piped").writeTo(out))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll("piped", "pipe");
        assertThatThrownBy(() -> sort.writeTo(new ByteArrayOutputStream())).hasMessageContaining("pipe");
        assertThatThrownBy(() -> sort.options(SMALL.encrypted(true)).writeTo(out))
                .hasMessageContaining("encrypted()");
        assertThatThrownBy(() -> sort.merging().writeTo(out)).hasMessageContaining("merge");
        assertThat(kept).doesNotExist();
        assertThat(out).doesNotExist();
    }

    @Test
    void anEmptyInputAndOneThatIsItsOwnOutputLeaveNothingBehind() throws IOException {
        Path file = write("in", "b\na\n");

        assertThat(sortOf(write("empty", "")).resumeIn(kept).writeTo(out)).isZero();
        assertThat(sortOf(file).resumeIn(kept).to(file).block()).isEqualTo(2);

        assertThat(file).hasContent("a\nb\n");
        assertThat(kept).isEmptyDirectory();
    }

    /** Stops the sort at 40%, 70% and 90% of its input, and compares what it ends in with an unbroken one. */
    private void assertResumes(FileSort sort, Path... files) throws IOException {
        long rows = sort.writeTo(out);
        byte[] expected = Files.readAllBytes(out);
        Files.delete(out);
        long size = 0;
        for (Path file : files) {
            size += Files.size(file);
        }
        for (int percent : new int[] {40, 70, 90}) {
            stopAt(sort, size * percent / 100);
        }
        long[] read = {0};

        assertThat(sort.onRead(bytes -> read[0] = bytes).resumeIn(kept).writeTo(out))
                .isEqualTo(rows);

        assertThat(Files.mismatch(out, Files.write(directory.resolve("expected"), expected)))
                .isEqualTo(-1);
        assertThat(notices.get(0)).matches("Resuming .* [789]\\d% of the input read.");
        assertThat(read[0]).isEqualTo(size);
        assertThat(kept).isEmptyDirectory();
    }

    private void stopAt(FileSort sort, long bytes) {
        FileSort stopping = sort.resumeIn(kept).onRead(read -> {
            if (read >= bytes) {
                throw new Stop();
            }
        });
        assertThatThrownBy(() -> stopping.writeTo(out)).isInstanceOf(Stop.class);
        notices.clear();
    }

    private FileSort sortOf(Path... files) {
        return FileSort.of(files).options(SMALL).reading(layout);
    }

    private String word() {
        return "w" + Long.toString(random.nextLong() >>> 1, 36) + Long.toString(random.nextLong() >>> 1, 36);
    }

    private static String rows(IntFunction<String> row) {
        return IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining());
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }
}
