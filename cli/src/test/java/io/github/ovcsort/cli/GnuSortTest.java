package io.github.ovcsort.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.bytes.Texts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs random flags on awkward lines through the command and through the installed GNU sort, and wants the same bytes and
 * exit status. {@code -Dovcsort.seeds} and {@code -Dovcsort.firstSeed} choose the cases.
 *
 * <p>Two things are left out. GNU sort 9.1 does not
 * compare two NaNs consistently, and takes the byte 0x80 for a thousands separator.
 */
class GnuSortTest {
    private static final String[][] WORDS = {
        {
            "0",
            "-0",
            "1",
            "01",
            "1.0",
            "1.",
            ".5",
            "-.5",
            "0.50",
            "-",
            ".",
            "-1",
            "+1",
            "10",
            "9",
            "-10",
            "1,000",
            "1.2.3",
            "--1",
            "12a",
            "123456789012345678901234567890",
            "123456789012345678901234567891",
            "-0.000",
            "1e3"
        },
        {
            "1e3",
            "1E-3",
            "1e",
            "1e+",
            "-1e2",
            "+5",
            "inf",
            "-Infinity",
            "INFx",
            "0x10",
            "0X1.8p1",
            "0x",
            "0x.8",
            "16",
            "3",
            "0x1p",
            "1e5000",
            "-1e5000",
            "1e-5000",
            "1e-4950",
            "1.1e-4950",
            "1e4932",
            "1.2e4932",
            "0.1",
            "0.10000000000000000000001",
            "0.1000000000000000001",
            "18446744073709551616",
            "18446744073709551617",
            "18446744073709551619",
            "\0131",
            "0"
        },
        {
            "1K", "1k", "2M", "1m", "1023M", "1G", "-1K", "-2M", "0K", "0.0G", "1.5K", "1.K", ".5T", "K", "2000", "1P",
            "1E", "1Z", "1Y", "-5", "1KB", "1e", "1.2.K"
        },
        {"jan", "JAN", "Feb", "march", "ap", "May", "jun", "JUL", "aug", "sept", "Oct", "nov", "DEC", "xdec", "de c"},
        {
            "a1",
            "a01",
            "a10",
            "a2",
            "a",
            "a0",
            "a~",
            "a0~",
            "~",
            "1~",
            ".",
            "..",
            "...",
            ".a",
            ".1",
            ".a.b",
            "a.txt",
            "a.1.txt",
            "a.tar.gz",
            "a.~",
            "a.",
            "1.0-rc1",
            "1.0_b",
            "1.0.5",
            "a.b1",
            "a.b01",
            "a%",
            "az",
            "00",
            "a..b",
            "0.a"
        },
        {
            "a",
            "A",
            "b",
            "B",
            "ab",
            "aB",
            "a-b",
            "_",
            "[",
            "z",
            "Z",
            "\351",
            "\303\251",
            "\377",
            "\1",
            "\2",
            "\177",
            "\r",
            "\0",
            "\n",
            "\t",
            "\13",
            "a\1",
            "",
            "\"q\""
        }
    };
    private static final String[] SEPARATORS = {",", ":", " ", "\t", "=", "-", ".", "a", "\\0"};
    private static final String[] LONG_FORMS = {
        "b--ignore-leading-blanks",
        "d--dictionary-order",
        "f--ignore-case",
        "g--general-numeric-sort",
        "g--sort=general-numeric",
        "h--human-numeric-sort",
        "h--sort=human-numeric",
        "i--ignore-nonprinting",
        "M--month-sort",
        "M--sort=month",
        "n--numeric-sort",
        "n--sort=numeric",
        "r--reverse",
        "V--version-sort",
        "V--sort=version",
        "s--stable",
        "u--unique",
        "z--zero-terminated",
        "m--merge",
        "c--check",
        "c--check=diagnose-first",
        "C--check=quiet",
        "C--check=silent"
    };

    @TempDir
    Path directory;

    private Random random;

    @Test
    void randomFlagsGiveTheBytesAndTheStatusOfGnuSort() throws Exception {
        int first = Integer.getInteger("ovcsort.firstSeed", 0);
        int seeds = Integer.getInteger("ovcsort.seeds", 400);
        Set<Integer> statuses = new TreeSet<>();
        for (int seed = first; seed < first + seeds; seed++) {
            random = new Random(new SplittableRandom(seed).nextLong());
            statuses.add(compareOneCase(seed));
        }
        assertThat(statuses).hasSizeGreaterThanOrEqualTo(seeds < 100 ? 1 : 3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-k1",
                "-k1 -u",
                "-k 1 -k 1",
                "-h",
                "-V",
                "--rev --uniq",
                "--st --k=1,1",
                "--so=num",
                "--ch=q",
                "--ze --hu"
            })
    void flagsThatStandAloneMeanWhatTheyDoInGnuSort(String flags) throws Exception {
        String lines = "b\n\n1G\n a\n20M\n\nv10\nv9\n";
        List<String> arguments = new ArrayList<>(List.of(flags.split(" ", -1)));
        arguments.add(Files.writeString(directory.resolve("lines"), lines).toString());

        assertThat(Run.of(lines, flags)).isEqualTo(gnu(arguments));
    }

    @Test
    void aSortThatSpillsGivesTheSameBytes() throws Exception {
        random = new Random(1);
        for (String flags : List.of("-k2,2n", "-t, -k3,3 -k1,1nr", "-r", "-k2V -ru", "-zs -k2,2h", "-fr -k1.2b,2.3")) {
            Path file = directory.resolve("large");
            Files.writeString(
                    file,
                    lines(30_000, flags.contains("-t") ? "," : " ", flags.contains("z") ? "\0" : "\n"),
                    ISO_8859_1);
            List<String> arguments = new ArrayList<>(List.of(flags.split(" ", -1)));
            arguments.add(file.toString());
            String expected = gnu(arguments).output();
            arguments.addAll(List.of("-S", "256K", "--stats"));

            Run run = Run.of("", arguments);

            assertThat(run.output().equals(expected)).as(flags).isTrue();
            assertThat(run.errors()).contains("spilled").doesNotContain("spilled 0 B");
        }
    }

    private int compareOneCase(int seed) throws Exception {
        List<String> arguments = new ArrayList<>();
        String global = chance(2) ? letters() : "";
        global += (chance(5) ? "s" : "") + (chance(5) ? "u" : "") + (chance(8) ? "z" : "");
        addFlags(global, arguments);
        String separator = chance(2) ? pick(SEPARATORS) : "";
        if (!separator.isEmpty()) {
            addValue("-t", "--field-separator", separator, arguments);
        }
        for (int keys = random.nextInt(4); keys > 0; keys--) {
            String key = position(1) + (chance(4) ? "" : "," + position(0));
            addValue("-k", "--key", key, arguments);
        }
        if (chance(10)) {
            arguments.add(pick(new String[] {
                "-S1%", "-S1M", "-S2048", "-S1000000b", "--buffer-size=2048", "--parallel=1", "--parallel=3"
            }));
        }
        String mode = chance(4) ? pick(new String[] {"m", "m", "c", "C"}) : "";
        List<String> files = new ArrayList<>();
        for (int count = mode.equalsIgnoreCase("c") || chance(2) ? 1 : 3; count > 0; count--) {
            files.add(input(
                    count,
                    separator.replace("\\0", "\0"),
                    global.contains("z") ? "\0" : "\n",
                    mode.isEmpty() || chance(3) ? null : arguments));
        }
        addFlags(mode, arguments);
        arguments.addAll(files);

        Run expected = gnu(arguments);
        Run actual =
                Run.of("", Stream.concat(Stream.of("sort"), arguments.stream()).toList());

        String name = "seed " + seed + ": " + arguments + " " + actual.errors();
        assertThat(actual.status()).as(name).isEqualTo(expected.status());
        assertThat(Texts.escape(actual.output())).as(name).isEqualTo(Texts.escape(expected.output()));
        return actual.status();
    }

    /** With flags, the file is in their order, but may repeat keys. */
    private String input(int number, String separator, String end, @Nullable List<String> sortedBy) throws Exception {
        Path file = directory.resolve("input" + number);
        String text = lines(random.nextInt(30), separator, end) + (number == 1 && chance(4) ? "nan" + end : "");
        // The command's own way with a last line: it gets CRLF if all others have that.
        boolean unended = chance(5) && !text.isEmpty() && !text.contains("\r\n");
        Files.writeString(file, unended ? text.substring(0, text.length() - 1) : text, ISO_8859_1);
        if (sortedBy != null) {
            Files.writeString(
                    file,
                    gnu(Stream.concat(sortedBy.stream(), Stream.of(file.toString()))
                                    .toList())
                            .output(),
                    ISO_8859_1);
        }
        return file.toString();
    }

    private String lines(int count, String separator, String end) {
        StringBuilder text = new StringBuilder();
        String[] usual = pick(WORDS);
        for (int line = 0; line < count; line++) {
            for (int fields = random.nextInt(5); fields > 0; fields--) {
                text.append(chance(6) ? pick(new String[] {" ", "\t", "  "}) : "");
                text.append(pick(chance(4) ? pick(WORDS) : usual)).append(chance(8) ? pick(pick(WORDS)) : "");
                text.append(fields == 1 ? "" : separator.isEmpty() ? " " : separator);
            }
            text.append(end);
        }
        return text.toString();
    }

    private String position(int leastCharacter) {
        return (chance(300) ? "0" : chance(100) ? "99999999999" : String.valueOf(1 + random.nextInt(3)))
                + (chance(4) ? "." + (leastCharacter + random.nextInt(4)) : "")
                + (chance(3) ? letters() : "");
    }

    private String letters() {
        return (chance(4) ? "b" : "")
                + (chance(4) ? "f" : "")
                + (chance(3) ? "r" : "")
                + pick(new String[] {"", "", "", "n", "g", "h", "M", "V", "V", "d", "i", "di", "dV", "iV"});
    }

    private void addFlags(String letters, List<String> arguments) {
        if (!letters.isEmpty() && chance(2)) {
            arguments.add("-" + letters);
            return;
        }
        for (int i = 0; i < letters.length(); i++) {
            char letter = letters.charAt(i);
            String[] names = Stream.of(LONG_FORMS)
                    .filter(form -> form.charAt(0) == letter)
                    .toArray(String[]::new);
            arguments.add(chance(2) ? "-" + letter : pick(names).substring(1));
        }
    }

    private void addValue(String letter, String name, String value, List<String> arguments) {
        arguments.addAll(pick(List.of(
                List.of(letter + value), List.of(letter, value), List.of(name + "=" + value), List.of(name, value))));
    }

    private boolean chance(int oneIn) {
        return random.nextInt(oneIn) == 0;
    }

    private <T> T pick(T[] choices) {
        return pick(List.of(choices));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Run gnu(List<String> arguments) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(Stream.of("sort"), arguments.stream()).toList());
        builder.environment().put("LC_ALL", "C");
        Process process = builder.redirectError(ProcessBuilder.Redirect.DISCARD).start();
        String output = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
        return new Run(process.waitFor(), output, "");
    }
}
