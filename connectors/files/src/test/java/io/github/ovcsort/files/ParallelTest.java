package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.Keep;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Sizes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPOutputStream;
import java.util.zip.Inflater;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files are cut into chunks that tasks read apart. Nothing that the user sees may depend on where the cuts fall. */
class ParallelTest {
    private static final int SEEDS = Integer.getInteger("seeds", 60);
    private static final int ROWS = 9000;

    @TempDir
    Path directory;

    private record Outcome(String output, String error, List<String> notices) {}

    @Test
    void anyBudgetAndParallelismGiveTheSameBytesErrorsAndNotices() throws IOException {
        int failed = 0;
        int remarked = 0;
        AtomicInteger spilled = new AtomicInteger();
        for (int seed = 0; seed < SEEDS; seed++) {
            Random random = new Random(seed);
            String kind = pick(random, "csv", "csv", "tsv", "jsonl", "txt");
            boolean escapes = kind.equals("csv") && random.nextInt(3) == 0;
            FileOptions layout = escapes ? FileOptions.defaults().escape('\\') : FileOptions.defaults();
            FileSort sort = keyed(FileSort.of(), kind, random);
            for (int input = random.nextInt(2); input < 2; input++) {
                Path file = directory.resolve(input + "." + kind);
                sort = sort.and(Files.writeString(file, text(kind, escapes, random), ISO_8859_1));
            }

            Outcome expected = outcome(sort, layout);
            for (String memory : List.of("256KiB", "2MiB")) {
                SortOptions options = SortOptions.defaults()
                        .memory(Sizes.parse(memory))
                        .parallelism(1 + random.nextInt(6))
                        .onFinish(stats -> spilled.addAndGet(stats.spilledBytes() > 0 ? 1 : 0));
                assertThat(outcome(sort.options(options), layout))
                        .as("seed %d in %s", seed, memory)
                        .isEqualTo(expected);
            }
            failed += expected.error().isEmpty() ? 0 : 1;
            remarked += expected.notices().isEmpty() ? 0 : 1;
        }
        assertThat(failed).isBetween(SEEDS / 10, SEEDS * 3 / 4);
        assertThat(remarked).isGreaterThan(SEEDS / 4);
        assertThat(spilled).hasValueGreaterThan(SEEDS / 4);
    }

    @Test
    void theFirstBadLineIsNamedHoweverFarDownItIs() throws IOException {
        String good = "1,\"two\nlines\"\n".repeat(100_000);
        Path file = Files.writeString(directory.resolve("a.csv"), "n,x\n" + good + "?,a\n" + good + "!,b\n" + good);

        assertThat(outcome(FileSort.of(file).by("n:number"), FileOptions.defaults())
                        .error())
                .contains("line 200002, column \"n\": \"?\"");
    }

    @Test
    void theEarliestOfSeveralFaultsIsNamedAtAnyBudget() throws IOException {
        String good = "1 kg,a\n".repeat(40_000);
        List<String> faults = new ArrayList<>(List.of("2 lb,a\n", "3 kg,a,\n", "?,a\n"));
        for (int turn = 0; turn < faults.size(); turn++) {
            Collections.rotate(faults, 1);
            Path file = Files.writeString(directory.resolve("a.csv"), "n,x\n" + good + String.join("", faults) + good);

            for (String memory : List.of("256KiB", "1MiB", "64MiB")) {
                FileSort sort = FileSort.of(file)
                        .by("n:number")
                        .options(SortOptions.defaults().memory(memory));

                assertThat(outcome(sort, FileOptions.defaults()).error()).startsWith(file + ", line 40002");
            }
        }
    }

    @Test
    void aFooterIsSeenWhereverACutFallsInIt() throws IOException {
        String footer =
                "Total,1\n" + ",\n".repeat(3000) + ("Note " + "x".repeat(3000) + "\n").repeat(3) + "Made,2024\n";
        SortOptions small = SortOptions.defaults().memory("256KiB");
        for (int rows = 9000; rows < 13_000; rows += 250) {
            Path file = Files.writeString(directory.resolve("a.csv"), "k,n\n" + "a,1\n".repeat(rows) + footer);

            assertThat(outcome(FileSort.of(file).by("k").options(small), FileOptions.defaults())
                            .error())
                    .contains("line " + (rows + 2) + ",", "footer(5)");
        }
    }

    @Test
    void aMergeSeesDisorderWhereverItFalls() throws IOException {
        List<String> lines = new ArrayList<>();
        for (int i = 0; i < 400; i++) {
            lines.add((1000 + i) + "x".repeat(300));
        }
        FileSort merge = FileSort.of(directory.resolve("a"))
                .merging()
                .options(SortOptions.defaults().memory(256 * Sizes.KIB));
        // With three inputs, which this budget cannot hold open, the file is cut into chunks.
        Path empty = Files.createFile(directory.resolve("empty"));
        for (int line = 2; line < 300; line += 7) {
            List<String> changed = new ArrayList<>(lines);
            changed.set(line - 1, "0" + "x".repeat(303));
            Files.write(directory.resolve("a"), changed);

            for (FileSort each : List.of(merge, merge.and(empty).and(empty))) {
                assertThat(outcome(each, FileOptions.defaults()).error())
                        .contains("line " + line + ":", "before line " + (line - 1) + ".");
            }
        }
    }

    @Test
    void aFileThatIsRenamedOverOnceItIsOpenIsStillTheOneRead() throws IOException {
        Path input = Files.writeString(directory.resolve("in"), "b\na\n".repeat(100_000));
        Path other = Files.writeString(directory.resolve("other"), "zzz\n".repeat(100_000));
        FileSort sort = FileSort.of(input).onRead(bytes -> other.toFile().renameTo(input.toFile()));

        assertThat(outcome(sort, FileOptions.defaults()).output().lines().distinct())
                .containsExactly("a", "b");
        assertThat(other).doesNotExist();
    }

    @Test
    void packedOutputIsTheSameForAnyThreadsAndGzipIsOneMember() throws Exception {
        List<String> lines =
                new Random(1).longs(200_000).mapToObj(Long::toString).sorted().toList();
        Path input = Files.write(directory.resolve("in"), lines);
        for (String name : List.of("out.zst", "out.gz")) {
            Path output = directory.resolve(name);
            FileSort.of(input)
                    .options(SortOptions.defaults().memory(Sizes.MIB).parallelism(1))
                    .writeTo(output);
            byte[] alone = Files.readAllBytes(output);
            FileSort.of(input)
                    .options(SortOptions.defaults().parallelism(4))
                    .noSync()
                    .writeTo(output);

            assertThat(Files.readAllBytes(output)).isEqualTo(alone);
            assertThat(Lines.read(output).collectList().block()).isEqualTo(lines);
        }
        byte[] gzip = Files.readAllBytes(directory.resolve("out.gz"));
        Inflater member = new Inflater(true);
        member.setInput(gzip, 10, gzip.length - 10);
        assertThat((long) member.inflate(new byte[8 * Sizes.MIB])).isEqualTo(Files.size(input));
        assertThat(member.getRemaining()).isEqualTo(8);
        member.end();
    }

    @Test
    void oneBlockOfGzipIsWhatTheJdkWrites() throws IOException {
        for (int lines : new int[] {0, 1, 128 * Sizes.KIB}) {
            Path input = Files.writeString(directory.resolve("in"), "a\n".repeat(lines));
            ByteArrayOutputStream expected = new ByteArrayOutputStream();
            try (GZIPOutputStream gzip = new GZIPOutputStream(expected)) {
                Files.copy(input, gzip);
            }
            FileSort.of(input).writeTo(directory.resolve("out.gz"));

            assertThat(directory.resolve("out.gz")).hasBinaryContent(expected.toByteArray());
        }
    }

    private static Outcome outcome(FileSort sort, FileOptions layout) {
        List<String> notices = new ArrayList<>();
        try {
            return new Outcome(
                    new String(Sorted.bytesOf(sort.reading(layout.onNotice(notices::add))), ISO_8859_1), "", notices);
        } catch (SortException e) {
            return new Outcome("", e.getMessage(), notices);
        }
    }

    private static FileSort keyed(FileSort sort, String kind, Random random) {
        sort = random.nextInt(3) == 0 ? sort.distinct(random.nextBoolean() ? Keep.FIRST : Keep.LAST) : sort;
        sort = random.nextInt(5) == 0 ? sort.limit(1 + random.nextInt(ROWS)) : sort;
        if (kind.equals("txt") || random.nextInt(5) == 0) {
            return sort;
        }
        sort = random.nextBoolean() ? sort.invalid(InvalidValues.LAST) : sort;
        return sort.by(pick(random, "n:number", "n:number:desc text", "text", "at:time n")
                .split(" "));
    }

    /** Ordinary rows, with a few odd ones anywhere among them. */
    private static String text(String kind, boolean escapes, Random random) {
        String end = kind.equals("txt") ? pick(random, "\n", "\r\n") : pick(random, "\n", "\r\n", "\r", "\r\r\n");
        StringBuilder text = new StringBuilder(kind.endsWith("sv") ? "n,text,at" + end : "");
        for (int row = 0; row < ROWS; row++) {
            boolean odd = random.nextInt(ROWS / 4) == 0;
            text.append(kind.equals("jsonl") ? json(odd, random) : csv(odd, escapes, random));
            text.append(random.nextInt(ROWS) == 0 ? "\n" : row < ROWS - 1 || random.nextBoolean() ? end : "");
        }
        return kind.equals("tsv") ? text.toString().replace(',', '\t') : text.toString();
    }

    private static String csv(boolean odd, boolean escapes, Random random) {
        if (odd) {
            return pick(
                    random,
                    "",
                    "n,text,at",
                    "Total,,5",
                    "5 kg,a,",
                    "x,y,z",
                    "1",
                    "1,caf\u00E9,",
                    "1,a,,,",
                    ",  a ,",
                    "1,\"a,\n2,b\",",
                    "1,a,2024-01-01T00:00Z",
                    "1,\"a\"b,",
                    "1," + "w".repeat(9000) + ",");
        }
        String value = escapes && random.nextBoolean()
                ? pick(random, "a\\\nb", "\\\"c", "d\\,\"e", "\"f\\\"\n\"", "g\\\r\nh", "i\\\\")
                : pick(random, "plain", "\"a b\"", " \"x\ny\" ", "5\" nail", "\"say \"\"\r\n\"\"\"", "\"\"");
        return random.nextInt(5000) + "," + value + ",2024-01-" + (10 + random.nextInt(20));
    }

    private static String json(boolean odd, Random random) {
        return odd
                ? pick(
                        random,
                        "",
                        " ",
                        "{}",
                        "{\"n\":\"x\"}",
                        "{\"text\":7}",
                        "{\"text\":\" \u00E9\"}",
                        "{\"n\":[]}",
                        "{\"n\"")
                : "{\"n\":" + random.nextInt(5000) + ",\"text\":\"t" + random.nextInt(99) + "\",\"at\":\"2024-01-10\"}";
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
