package io.github.ovcsort.bench.lines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.bench.harness.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AnswerTest {
    private static final int LINES = 6000;

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource
    void onlyTheSortedLinesOfTheInputPass(LineShape shape) throws IOException {
        Path input = inputOf(shape);
        Answer answer = Answer.allOf(input);
        List<String> sorted = sortedLinesOf(input);
        List<String> swapped = new ArrayList<>(sorted);
        Collections.swap(swapped, 2490, 2510);
        List<String> repeated = new ArrayList<>(sorted);
        Collections.fill(repeated.subList(0, 10), sorted.get(0));

        assertThat(sorted).hasSize(LINES).allMatch(line -> line.length() == 99);
        answer.check(fileOf(sorted));
        assertThatThrownBy(() -> answer.check(fileOf(swapped))).hasMessageContaining("out of order");
        assertThatThrownBy(() -> answer.check(fileOf(repeated))).hasMessageContaining("wrong lines");
        assertThatThrownBy(() -> answer.check(fileOf(sorted.subList(1, LINES)))).hasMessageContaining("599900 bytes");
    }

    @Test
    void theDistinctLinesAreThoseOfAnInMemorySort() throws IOException {
        Path input = inputOf(LineShape.DUPLICATES);
        List<String> sorted = sortedLinesOf(input);
        List<String> distinct = sorted.stream().distinct().toList();

        assertThat(distinct).hasSizeLessThan(LINES);
        assertThat(Answer.distinctOf(input)).isEqualTo(Answer.allOf(fileOf(distinct)));
    }

    private Path inputOf(LineShape shape) throws IOException {
        return shape.file(new Workspace(directory, LINES, Duration.ZERO));
    }

    private static List<String> sortedLinesOf(Path file) throws IOException {
        return Files.readAllLines(file).stream().sorted().toList();
    }

    private Path fileOf(List<String> lines) throws IOException {
        return Files.writeString(directory.resolve("output"), String.join("\n", lines) + "\n");
    }
}
