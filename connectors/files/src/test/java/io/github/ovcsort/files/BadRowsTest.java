package io.github.ovcsort.files;

import static io.github.ovcsort.files.Disk.PATIENCE;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.error.FileException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

class BadRowsTest {
    private static final FileOptions DEFAULTS = FileOptions.defaults();
    private static final String TABLE = "name,count\na,1\nb,N/A\n\"c\" d,\"3\n\"\ne,4,5\nf,6,\ng,7\n";

    record Item(String name, int count) {}

    @TempDir
    Path directory;

    private final List<BadRow> bad = new ArrayList<>();
    private final FileOptions taking = DEFAULTS.onBadRow(bad::add);

    @Test
    void eachKindOfBadRowIsSetAsideWithItsLineTextAndReason() {
        assertThat(items(TABLE, taking)).containsExactly(new Item("a", 1), new Item("g", 7));
        assertThat(bad).extracting(BadRow::line).containsExactly(3L, 4L, 6L, 7L);
        assertThat(bad).extracting(BadRow::text).containsExactly("b,N/A", "\"c\" d,\"3\n\"", "e,4,5", "f,6,");
        assertThat(bad.get(0).reason())
                .isEqualTo(catchThrowable(() -> items(TABLE, DEFAULTS)).getMessage())
                .contains("line 3, column \"count\"");
        assertThat(bad.get(1).reason()).contains("noQuotes()");
    }

    @Test
    void theOtherReadersTakeThemToo() throws IOException {
        Path text = Files.writeString(directory.resolve("a.csv"), "name\ncafé\ntea\n", ISO_8859_1);
        Flux<ByteBuffer> json =
                Decoded.bytes("{\"name\":\"a\",\"count\":1}\n{\"name\":\nnull\n{\"name\":\"b\",\"count\":\"x\"}\n");

        assertThat(Lines.read(text, taking).collectList().block(PATIENCE)).containsExactly("name", "tea");
        assertThat(Rows.read(text, taking).map(Row::line).collectList().block(PATIENCE))
                .containsExactly(0L, 3L);
        assertThat(JsonLines.decode(json, Item.class, taking).collectList().block(PATIENCE))
                .containsExactly(new Item("a", 1));
        assertThat(bad)
                .extracting(BadRow::text)
                .containsExactly("caf\\xE9", "caf\\xE9", "{\"name\":", "null", "{\"name\":\"b\",\"count\":\"x\"}");
    }

    @Test
    void whatIsNoSingleRowsFaultStillStops() {
        assertThatThrownBy(() -> items("name,count\na,1\n\"b,2\nc,3\n", taking)).hasMessageContaining("never closed");
        assertThatThrownBy(() -> items("name,count\n\"a,1\n\"b\",2\n", taking)).hasMessageContaining("not closed");
        assertThatThrownBy(() -> items("name,amount\na,1\n", taking)).hasMessageContaining("no such column");
        assertThatThrownBy(() -> items("name,count\na very long name,1\n", taking.maxRowBytes(12)))
                .hasMessageContaining("longer than the limit");
        assertThatThrownBy(() -> sort("a.csv", "v\n1 kg\n2 g\n", taking, "v:number"))
                .hasMessageContaining("has the unit");
        assertThat(bad).isEmpty();
    }

    @Test
    void aFailureOfTheConsumerFailsTheRead() {
        FileException full = new FileException("The table of rejects is full.");
        FileOptions failing = DEFAULTS.onBadRow(row -> {
            throw full;
        });

        assertThatThrownBy(() -> items(TABLE, failing)).isSameAs(full);
        assertThatThrownBy(() -> items("name,count\na,1\nb,2,3\nc,4\n", failing))
                .isSameAs(full);
        assertThatThrownBy(() -> sort("a.csv", TABLE, failing, "count:number")).isSameAs(full);
    }

    @Test
    void theLimitCountsForEachSubscriptionAndAloneGivesNotices() {
        List<String> notices = new ArrayList<>();
        Flux<Item> twice = Csv.decode(
                        Decoded.bytes(TABLE), Item.class, DEFAULTS.maxBadRows(4).onNotice(notices::add))
                .repeat(1);

        assertThat(twice.count().block(PATIENCE)).isEqualTo(4);
        assertThat(notices).hasSize(8).allMatch(notice -> notice.endsWith("The row was left out."));
        assertThatThrownBy(() -> items(TABLE, taking.maxBadRows(3))).hasMessageContainingAll("line 7", "maxBadRows(3)");
        assertThat(bad).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void everyJobGivesTheResultOfTheGoodRowsAtAnyBudget(String format) throws IOException {
        Random random = new Random(1);
        boolean csv = format.equals("csv");
        List<String> faults = csv
                ? List.of("x,N/A", "x,1,2", "\"x\" y,1")
                : List.of("{\"k\":\"x\",\"v\":\"N/A\"}", "{\"k\":", "{\"v\":[1]}");
        StringBuilder good = new StringBuilder(csv ? "k,v\n" : "");
        StringBuilder all = new StringBuilder(good);
        List<Long> lines = new ArrayList<>();
        for (long line = csv ? 2 : 1; line < 30_000; line++) {
            String row = (csv ? "k%d,%d\n" : "{\"k\":\"k%d\",\"v\":%d}\n").formatted(random.nextInt(1_000_000), line);
            if (random.nextInt(50) == 0 || line == 3) {
                all.append(faults.get(random.nextInt(faults.size()))).append('\n');
                lines.add(line);
            } else {
                all.append(row);
                good.append(row);
            }
        }
        Path clean = Files.writeString(directory.resolve("clean." + format), good);
        Path dirty = Files.writeString(directory.resolve("dirty." + format), all);
        List<Function<Path, FileJob<?>>> jobs = List.of(
                file -> FileSort.of(file).by("k", "v:number"),
                file -> FileSort.of(file, clean).by("v:number").merging(),
                file -> FileGroup.of(file).by("k").sum("v"),
                file -> FileJoin.of(file, clean).by("v:number"),
                file -> FileDiff.of(clean, file).by("v:number"));

        for (int job = 0; job < jobs.size(); job++) {
            for (String budget : List.of("256KiB", "64MiB")) {
                AtomicLong spilled = new AtomicLong();
                SortOptions options =
                        SortOptions.defaults().memory(budget).onFinish(stats -> spilled.set(stats.spilledBytes()));
                bad.clear();

                assertThat(textOf(jobs.get(job).apply(dirty).reading(taking).options(options)))
                        .isEqualTo(textOf(jobs.get(job).apply(clean)));
                assertThat(bad).extracting(BadRow::line).isEqualTo(lines);
                assertThat(spilled.get() > 0).isEqualTo(budget.equals("256KiB") && job != 1);
            }
        }
    }

    @Test
    void aBadRowDoesNotEndTheSampleOfAnUntypedKey() {
        assertThat(sort("a.csv", "k,v\na,none of it\nb,1,2\n" + "c,10\nd,9\n".repeat(10), taking, "v"))
                .startsWith("k,v\nd,9\n");
    }

    @Test
    void rejectsArePublishedWithTheOutputOrNotAtAll() throws IOException {
        Path input = Files.writeString(directory.resolve("a.csv"), "k,v\nb,2\n=x,N/A\na,1\n");
        Path rejects = directory.resolve("bad.csv");
        Path json = directory.resolve("bad.jsonl");
        List<String> notices = new ArrayList<>();
        FileSort sort = FileSort.of(input)
                .by("v:number")
                .reading(taking.onNotice(notices::add))
                .rejects(rejects);

        assertThatThrownBy(() -> sort.reading(DEFAULTS.maxBadRows(0)).writeTo(input))
                .hasMessageContaining("N/A");
        assertThatThrownBy(() -> sort.rejects(input).writeTo(json)).hasMessageContaining("a file of its own");
        assertThatThrownBy(() -> sort.writeTo(directory.resolve("./bad.csv")))
                .hasMessageContaining("a file of its own");
        assertThatThrownBy(() -> sort.resumeIn(directory).writeTo(json)).hasMessageContaining("cannot be combined");
        assertThatThrownBy(() -> sort.rejects(Path.of("/dev/full")).writeTo(input))
                .hasMessageContaining("Cannot write /dev/full");
        assertThat(directory.toFile().list()).containsExactly("a.csv");
        sort.rejects(json).writeTo(OutputStream.nullOutputStream());
        sort.writeTo(input);

        assertThat(input).hasContent("k,v\na,1\nb,2\n");
        assertThat(Csv.read(rejects, String[].class).collectList().block(PATIENCE))
                .containsExactly(new String[] {"3", bad.get(0).reason(), "=x,N/A"});
        assertThat(rejects).content().startsWith("line,reason,text\n").endsWith("\"'=x,N/A\"\n");
        assertThat(json).content().startsWith("{\"line\":3,\"reason\":").endsWith("\"text\":\"=x,N/A\"}\n");
        assertThat(notices).endsWith("Set 1 bad row aside in " + rejects + ".");
        sort.writeTo(input);
        assertThat(rejects).hasContent("line,reason,text\n");
    }

    @Test
    void aReaderThatLeavesEarlyStillGetsTheRejects() throws IOException {
        Path rejects = directory.resolve("bad.csv");
        OutputStream closed = OutputStream.nullOutputStream();
        closed.close();
        FileSort sort = Sorted.input("a.csv", "v\n1\nN/A\n".getBytes(UTF_8))
                .by("v:number")
                .rejects(rejects);

        assertThatThrownBy(() -> sort.writeTo(closed)).hasMessageContaining("Cannot write the output");
        assertThat(rejects).content().endsWith(",N/A\n");
    }

    private static List<Item> items(String text, FileOptions options) {
        return Csv.decode(Decoded.bytes(text), Item.class, options)
                .collectList()
                .block(PATIENCE);
    }

    private static String sort(String name, String text, FileOptions options, String key) {
        return textOf(Sorted.input(name, text.getBytes(UTF_8)).by(key).reading(options));
    }

    private static String textOf(FileJob<?> job) {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        job.writeTo(output);
        return output.toString(UTF_8);
    }
}
