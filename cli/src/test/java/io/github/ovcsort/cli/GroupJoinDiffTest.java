package io.github.ovcsort.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupJoinDiffTest {
    @TempDir
    Path directory;

    @Test
    void theFlagsReachTheirJobs() throws IOException {
        String orders = "customer,total\n7,2\n7,10\n8,1\n";
        Path customers = Files.writeString(directory.resolve("customers.csv"), "id,name\n7,Ann\n");

        assertThat(Run.of(orders, "group --format csv -k customer --max total --min total --sum total --count"))
                .isEqualTo(new Run(0, "customer,count,sum_total,min_total,max_total\n7,2,12,2,10\n8,1,1,1,1\n", ""));
        assertThat(Run.of(orders, "--format csv --per customer:number --limit 1 -k total:number:desc"))
                .isEqualTo(new Run(0, "customer,total\n7,10\n8,1\n", ""));
        assertThat(Run.of(orders, "join -k customer --right-key id --type left -", customers))
                .isEqualTo(new Run(0, "customer,total,name\n7,2,Ann\n7,10,Ann\n8,1,\n", ""));
    }

    @Test
    void theStatusOfADiffSaysWhetherTheFilesAgree() throws IOException {
        Path old = Files.writeString(directory.resolve("old.txt"), "a\nb\n");
        Path changes = directory.resolve("changes.txt");

        assertThat(Run.of("b\na\n", "diff -", old)).isEqualTo(new Run(0, "", ""));
        assertThat(Run.of("b\n", "diff - -o", changes, old)).isEqualTo(new Run(1, "", ""));
        assertThat(changes).hasContent("added\ta\n");
        assertThat(Run.of("b\n", "diff - -k 1:number -o", changes, old).status())
                .isEqualTo(2);
        assertThat(changes).hasContent("added\ta\n");
    }

    @EnabledOnOs(OS.LINUX)
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            group --count a          # sort a | uniq -c
            group -k 2 --count a     # cut -d' ' -f2 a | sort | uniq -c
            join a b                 # join <(sort -sk1,1 a) <(sort -sk1,1 b)
            join a b --type left     # join -a1 <(sort -sk1,1 a) <(sort -sk1,1 b)
            join a b --type full     # join -a1 -a2 <(sort -sk1,1 a) <(sort -sk1,1 b)
            join a b --type anti     # join -v1 <(sort -sk1,1 a) <(sort -sk1,1 b)
            diff a b                 # comm -3 <(sort a) <(sort b) | sed 's/^[^\\t]/removed\\t&/; s/^\\t/added&/'
            """)
    void plainLinesComeOutAsFromThePipelineThatItReplaces(String arguments, String pipeline) throws Exception {
        Random random = new Random(1);
        String named = arguments;
        for (String name : new String[] {"a", "b"}) {
            StringBuilder lines = new StringBuilder();
            for (int i = 0; i < 30_000; i++) {
                lines.append("k" + random.nextInt(20_000) + " v" + random.nextInt(3) + "\n");
            }
            named = named.replaceAll(" " + name + "\\b", " " + Files.writeString(directory.resolve(name), lines));
        }
        ProcessBuilder shell = new ProcessBuilder("bash", "-c", "export LC_ALL=C; " + pipeline);
        String expected = shell.directory(directory.toFile())
                .start()
                .inputReader()
                .lines()
                .collect(Collectors.joining("\n", "", "\n"));

        Run run = Run.of("", named + " -S 256K");

        assertThat(run.errors()).isEmpty();
        assertThat(expected).hasSizeGreaterThan(20);
        assertThat(run.output().equals(expected)).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            -1 2 -2 1  # --right-key
            -j2        # --right-key
            -a 1       # --type left
            -v1        # --type anti
            -i         # 1,1:ignore-case
            -o 0,2.2   # cut
            """)
    void theFlagsOfGnuJoinAreRefusedWithARemedy(String flags, String remedy) throws IOException {
        Run run = Run.of("a 1\n", "join " + flags + " -", Files.writeString(directory.resolve("b"), "a 2\n"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.errors()).contains("GNU join", remedy);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aPipeTakesTheFormatOfTheOtherInput() throws Exception {
        Path table = Files.writeString(directory.resolve("new.csv"), "k,v\na,2\n");
        Path pipe = directory.resolve("63");
        new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor();
        Process writer = new ProcessBuilder("sh", "-c", "printf 'k,v\\na,1\\n' > \"$0\"", pipe.toString()).start();

        try {
            assertThat(Run.of("", "diff -k k", pipe, table))
                    .isEqualTo(new Run(1, "change,k,v\nbefore,a,1\nafter,a,2\n", ""));
        } finally {
            writer.destroy();
        }
    }

    @EnabledOnOs(OS.LINUX)
    @ParameterizedTest
    @CsvSource({"--pe, --per", "gr, group", "--hel, --help", "-n --loc, --locale", "join --ri, --right-key"})
    void bashCompletesTheFlagsWithACommandOrWithout(String typed, String expected) throws IOException {
        Files.writeString(directory.resolve("script"), Run.of("", "completion").output());
        String pressTab = "source ./script; COMP_LINE=$0; COMP_WORDS=($0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                + " _complete_ovc-sort; echo $COMPREPLY";

        Process bash = new ProcessBuilder("bash", "-c", pressTab, "ovc-sort " + typed)
                .directory(directory.toFile())
                .start();

        assertThat(bash.inputReader().lines()).containsExactly(expected);
    }

    @Test
    void statsCountTheMatchesOfEachSide(@TempDir Path scratch) throws IOException {
        Path right = Files.writeString(scratch.resolve("right"), "a 1\nc 2\nd 3\n");

        assertThat(Run.of("a x\nb y\n", "join --stats -", right).errors())
                .contains("left matched 1; left unmatched 1; right matched 1; right unmatched 2");
        assertThat(Run.of("a,x\n", "join -", right).errors())
                .contains("No row of standard input has a match", "--format csv");
    }

    @Test
    void theFlagsForFeedsReachTheirJobs(@TempDir Path feeds) throws IOException {
        Path old = Files.writeString(feeds.resolve("old.csv"), "k,v\na,1\nb,N/A\nc,2\n");
        Path later = Files.writeString(feeds.resolve("later.csv"), "k,v\na,5\n");
        Path rejects = feeds.resolve("bad.csv");

        assertThat(Run.of("", "group --count --mean v --rejects", rejects, old))
                .isEqualTo(new Run(0, "count,mean_v\n2,1.5\n", "ovc-sort: Set 1 bad row aside in " + rejects + ".\n"));
        assertThat(rejects).content().contains("\n3,", "--invalid last", "b,N/A");
        assertThat(Run.of("", "join -k k --type semi", old, later)).isEqualTo(new Run(0, "k,v\na,1\n", ""));
        assertThat(Run.of("", "diff --ignore v", old, later))
                .isEqualTo(new Run(1, "change,k\nremoved,b\nremoved,c\n", ""));
    }

    @Test
    void everyVerbTakesLinesThatEndInAZeroByte(@TempDir Path lists) throws IOException {
        Path left = Files.writeString(lists.resolve("left"), "b\nx,1\0a,2\r\0b\nx,1\0");
        Path right = Files.writeString(lists.resolve("right"), "b\nx,two\nlines\0a,2\r");

        assertThat(Run.of("", "group -z --count", left).output()).isEqualTo("      1 a,2\r\0      2 b\nx,1\0");
        assertThat(Run.of("", "group -z -t, -k1 --count", left).output()).isEqualTo("      1 a\0      2 b\nx\0");
        assertThat(Run.of("", "join -z -t,", left, right).output())
                .isEqualTo("a,2\r,2\r\0b\nx,1,two\nlines\0b\nx,1,two\nlines\0");
        assertThat(Run.of("", "diff -z", left, right).output())
                .isEqualTo("removed\tb\nx,1\0removed\tb\nx,1\0added\tb\nx,two\nlines\0");
    }
}
