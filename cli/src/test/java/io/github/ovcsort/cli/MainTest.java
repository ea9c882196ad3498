package io.github.ovcsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.bytes.Sizes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MainTest {
    @TempDir
    Path directory;

    @Test
    void sortsStandardInputToStandardOutput() {
        assertThat(Run.of("b\na\n", "sort")).isEqualTo(new Run(0, "a\nb\n", ""));
        assertThat(Run.of("20\n3\n20\n100\n", "sort -uk 1:number - -o -")).isEqualTo(new Run(0, "3\n20\n100\n", ""));
    }

    @Test
    void anOutputThatIsWrittenAsADirectoryIsRefused() {
        Run run = Run.of("a\n", "sort -o " + directory.resolve("sorted") + "/");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.errors()).contains("--output", "names no file");
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void twoOutputsAreRefusedAndNeitherIsWritten() {
        Run run = Run.of("a\n", "sort -o " + directory.resolve("a") + " --output", directory.resolve("b"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.errors()).contains("-o/--output is given as both");
        assertThat(directory).isEmptyDirectory();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sort --limit 1 --limit 1 --limit=2  | --limit is given as both "1" and "2"
            sort -u --keep first --keep LAST    | --keep is given as both "first" and "last"
            sort --stats --stats=false          | --stats is given as both "true" and "false"
            check -S 1M --buffer-size 2M        | -S/--buffer-size is given as both "1M" and "2M"
            merge - --zone UTC --zone CET       | --zone is given as both "UTC" and "CET"
            export --topic a --topic b          | --topic is given as both "a" and "b"
            """)
    void aFlagThatTakesOneValueRefusesAnother(String arguments, String problem) {
        assertThat(Run.of("a\n", arguments))
                .isEqualTo(new Run(2, "", "ovc-sort: " + problem + ". Pass one of them.\n"));
    }

    @Test
    void aFlagMayBeRepeatedWithTheSameValue() {
        assertThat(Run.of("b\nA\na\n", "sort -u -uk 1:ignore-case --keep last --keep LAST --limit 1 --limit 01"))
                .isEqualTo(new Run(0, "a\n", ""));
    }

    /** Scripts depend on these. A flag may be added, but never taken away. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sort merge check explain export | -k --key --decimal-comma --decimal-point --time-format --zone --invalid
            sort merge check explain export | -S --memory -T --spill-dir --max-spill --compress --encrypt --stats
            sort merge check explain        | --format --delimiter --no-header --no-quotes --skip --footer --encoding
            sort merge check                | -u --unique
            sort merge                      | --keep --limit
            sort merge export               | -o --output
            export                          | --bootstrap-server --topic --command-config --timeout --partition
            export                          | --from --to --by --latest-per-key --values-only
            """)
    void theReleasedFlagsStay(String commands, String flags) {
        for (String command : commands.split(" ", -1)) {
            assertThat(Run.of("", command + " --help").output().split("[\\s,=]+", -1))
                    .contains(flags.split(" ", -1));
        }
    }

    @Test
    void theFlagsReachTheSort() {
        String rows = "Title\na|1,5|1.2.2024\nb|x|1.1.2024\nc|1,50|1.2.2024\nd|0,5|2.1.2024\nTotal\n";
        String flags =
                "--delimiter | --no-header --skip 1 --footer 1 --decimal-comma --time-format d.M.yyyy --zone Asia/Tokyo"
                        + " --invalid first -k 2:number -k 3:time -u --keep last --limit 3 --encoding latin1";

        assertThat(Run.of(rows, "sort " + flags).output())
                .isEqualTo("Title\nb|x|1.1.2024\nd|0,5|2.1.2024\nc|1,50|1.2.2024\nTotal\n");
    }

    @Test
    void escapesAreReadAndColumnsAlignedOnRequest() throws IOException {
        Path file = Files.writeString(directory.resolve("a.csv"), "k,v\nb,\"say \\\"hi\\\"\"\n");

        assertThat(Run.of("v,k\nx,a\n", "sort --escape \\ --align-columns " + file + " -"))
                .isEqualTo(new Run(0, "k,v\na,x\nb,\"say \\\"hi\\\"\"\n", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sort --invalid last                   | --invalid
            sort --invalid last -k 1:text         | --invalid
            sort --decimal-comma                  | --decimal-comma
            check --decimal-point -k 1:text       | --decimal-point
            sort --time-format d.M.yyyy           | --time-format
            sort --zone UTC -k 1:number           | --zone
            sort -k 1:number:ignore-case          | :ignore-case
            sort --no-header                      | --no-header
            sort --no-quotes --format jsonl       | --no-quotes
            sort --escape ^                       | --escape
            sort --align-columns                  | --align-columns
            check --encrypt                       | --encrypt
            check - --max-spill 1M                | --max-spill
            merge - --no-sync                     | --no-sync
            """)
    void aFlagThatHasNoEffectIsRemarkedOn(String arguments, String flag) {
        Run run = Run.of("1\n2\n", arguments);

        assertThat(run.status()).isZero();
        assertThat(run.errors()).hasLineCount(1).contains(flag, "no effect");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.csv   | b.jsonl    | CSV, split by ','
            a.csv   | b.TSV.gz   | CSV, split by ','
            a.csv   | b.xlsx     | CSV, split by ','
            a.tsv   | b.csv      | CSV, split by tab
            a.jsonl | b.csv      | JSON Lines
            a       | b.csv      | lines
            a.csv   | b.csv.gz   |
            a.csv   | b.txt      |
            a.jsonl | b.ndjson   |
            """)
    void anOutputWhoseExtensionPromisesAnotherFormatIsRemarkedOn(String input, String output, String held)
            throws IOException {
        Path file = Files.writeString(directory.resolve(input), "\"b\"\n\"a\"\n");

        Run run = Run.of("", "sort -o", directory.resolve(output), file);

        assertThat(run.status()).isZero();
        if (held == null) {
            assertThat(run.errors()).isEmpty();
        } else {
            assertThat(run.errors()).hasLineCount(1).contains(output + " will hold " + held, "not converted");
        }
    }

    @Test
    void theMemoryFlagsReachTheSort() {
        String rows =
                new Random(1).longs(50_000).mapToObj(number -> number + "\n").collect(Collectors.joining());
        Path spill = directory.resolve("spill");

        Run run = Run.of(rows, "sort -S 256K --compress --encrypt --stats -T", spill);

        assertThat(run.output().lines().toList())
                .isEqualTo(rows.lines().sorted().toList());
        assertThat(run.errors()).contains("rows in 50,000", "merge passes 1");
        assertThat(spill).isEmptyDirectory();
        assertThat(Run.of(rows, "sort -S 256K --max-spill 100K").errors()).contains("Raise --max-spill");
    }

    @Test
    void disorderIsAnAnswerToCheckAndAnErrorToMerge() throws IOException {
        Path file = Files.writeString(directory.resolve("a"), "a\nc\n");

        assertThat(Run.of("a\nb\n", "check")).isEqualTo(new Run(0, "", ""));
        assertThat(Run.of("b\na\n", "check").status()).isEqualTo(1);
        assertThat(Run.of("b\n", "merge -", file)).isEqualTo(new Run(0, "a\nb\nc\n", ""));
        assertThat(Run.of("b\na\n", "merge -", file).status()).isEqualTo(2);
    }

    @Test
    void explainPlansForABudgetThatThisHeapCouldNotHold() throws IOException {
        Path file = Files.writeString(directory.resolve("a.CSV"), "k,v\na,1\n");

        assertThat(Run.of("", "explain -S 1TiB", file).output()).contains("CSV", "Rows: 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            orders.csv                 | is not a command
            sort no-such-file          | no such file
            sort -o no/such/directory  | no such directory
            sort .                     | it is a directory
            sort -R                    | GNU sort that ovc-sort lacks
            -nR                        | shuf
            -k1,1R                     | shuf
            --sort=random              | shuf
            --files0-from=list         | Cannot read list
            -k 1:numbr                 | :text
            -k 2x                      | as in -k2,2n
            -k 0                       | count from 1
            -nM                        | cannot be combined
            -t ab                      | one character
            -c -o out                  | write nothing
            -c a b                     | one file
            --parallel 0               | 1 or more
            -S x%                      | 25%
            --locale tlh               | is not known
            --locale C                 | leave it out
            -z --format csv            | --format lines
            -n --format jsonl          | -k
            -k1.2,1 --format csv       | whole columns
            sort --memroy 1M           | --memory
            sort -S lots               | is not a size
            sort -S 1K                 | 256 KiB
            sort -S 1TiB               | -Xmx
            sort --limit -1            | 0 or more
            sort --skip x              | --skip
            sort --keep last           | needs -u
            sort --format xml          | --format
            sort --delimiter ab        | one character
            sort --escape ab           | one character
            sort --encoding klingon    | --encoding
            sort --zone Mars           | Europe/Paris
            sort - -                   | only once
            sort -k                    | --key
            merge                      | FILE
            check a b                  | 'b'
            explain -                  | Name a file
            sort --per 1               | --limit N
            sort --per 1 --limit 1 -m  | Leave out -m
            group --format csv         | -k
            group -k 1 --sum 1:time    | adds up numbers
            group -k 1 --min 1:desc    | a type at most
            join -                     | two inputs
            join - x --type outer      | --type
            diff -                     | two inputs
            diff - no-such-file        | no such file
            """)
    void misuseIsOneOrTwoLinesAndStatus2(String arguments, String advice) {
        Run run = Run.of("a\n", arguments);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.output()).isEmpty();
        assertThat(run.errors()).startsWith("ovc-sort: ").contains(advice).doesNotContain("Exception");
        assertThat(run.errors().lines()).hasSizeBetween(1, 2);
    }

    @Test
    void noValueCanSteerTheTerminal() {
        assertThat(Run.of("\u001b[2J\n", "sort -k 1:number").errors())
                .contains("\\u001b[2J")
                .doesNotContain("\u001b");
        assertThat(Run.of("", "sort --\u001b[2J").errors()).doesNotContain("\u001b");
    }

    @Test
    void helpAndCompletionKnowEveryCommand() {
        assertThat(Run.of("", "--help").output())
                .contains("sort", "group", "join", "diff", "merge", "check", "explain");
        assertThat(Run.of("", "merge --help").output()).contains("ovc-sort merge", "--spill-dir", "COLUMN");
        assertThat(Run.of("", "completion").output())
                .contains(
                        "complete -F",
                        "--decimal-comma",
                        "jsonl",
                        "--version-sort",
                        "--locale",
                        "--per",
                        "--sum",
                        "--right-key",
                        "anti",
                        "_diff");
    }

    @Test
    void theBarShowsAShareOnlyOfAKnownTotal() {
        assertThat(ProgressBar.render("Reading", 512, 2048, Sizes::format))
                .isEqualTo("Reading [######------------------] 25% of 2 KiB");
        assertThat(ProgressBar.render("Reading", 512, -1, Sizes::format)).isEqualTo("Reading 512 B");
    }

    @Test
    void aListMayNameTheFiles(@TempDir Path listed) throws IOException {
        Path one = Files.writeString(listed.resolve("one\nfile"), "b\n");
        Path two = Files.writeString(listed.resolve("two"), "a\n");
        Path list = Files.writeString(listed.resolve("list"), one + "\0-\0");

        assertThat(Run.of(one + "\0" + two, "--files0-from=-")).isEqualTo(new Run(0, "a\nb\n", ""));
        assertThat(Run.of("c\n", "merge --files0-from", list)).isEqualTo(new Run(0, "b\nc\n", ""));
        assertThat(Run.of("", "--files0-from", list, two).errors()).contains("names all the files");
        assertThat(Run.of(two + "\0\0", "--files0-from=-").errors()).contains("Name 2 in standard input is empty");
        assertThat(Run.of("-", "--files0-from=-").errors()).contains("standard input has been read");
        assertThat(Run.of("", "group --files0-from=-").errors()).contains("the list is empty");
    }

    @Test
    void aLongFlagMayBeCutShortWhereThatIsClear() {
        assertThat(Run.of("k\nb\na\n", "--form csv --k k --lim=1")).isEqualTo(new Run(0, "k\na\n", ""));
        assertThat(Run.of("a\n", "--re").status()).isZero();
        assertThat(Run.of("", "--no-").errors()).contains("\"--no-\" may be --no-header or --no-quotes or --no-sync");
        assertThat(Run.of("--rev\nb\na\n", "--format csv -k --rev")).isEqualTo(new Run(0, "--rev\na\nb\n", ""));
    }
}
