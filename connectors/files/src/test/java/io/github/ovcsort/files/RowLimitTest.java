package io.github.ovcsort.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.ovcsort.SortOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowLimitTest {
    private static final SortOptions SMALL = SortOptions.defaults().memory("8MiB");

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource({"csv, k", "txt, 1", "jsonl, k"})
    void everyVerbTakesARowThatIsMoreThanHalfTheLimit(String format, String key) throws IOException {
        Path file = write(format, 700_000);

        for (Function<SortOptions, Written> verb : verbs(file, key)) {
            assertThat(verb.apply(SMALL).stats().recordsIn()).isPositive();
        }
    }

    @ParameterizedTest
    @CsvSource({"csv, k, 1100000", "txt, 1, 5000000", "jsonl, k, 3000000"})
    void everyVerbRefusesALongerOneAndNamesABudgetThatTakesIt(String format, String key, int length)
            throws IOException {
        Path file = write(format, length);
        List<Function<SortOptions, Written>> verbs = new ArrayList<>(verbs(file, key));
        verbs.add(options -> Written.of(FileSort.of(file), options));
        String text = Files.readString(file);
        verbs.add(options -> Written.of(Written.with(FileSort.of(), format, text), options));
        Set<String> budgets = new HashSet<>();

        for (Function<SortOptions, Written> verb : verbs) {
            String message = catchThrowable(() -> verb.apply(SMALL)).getMessage();
            String budget = message.replaceFirst(".* to (\\d+MiB),.*", "$1");

            assertThat(message).contains("line 2000", "limit of 1 MiB");
            assertThat(verb.apply(SMALL.memory(budget)).stats().recordsIn()).isPositive();
            budgets.add(budget);
        }
        assertThat(budgets).containsExactly(((16L * length) >> 20) + 2 + "MiB");
    }

    private static List<Function<SortOptions, Written>> verbs(Path file, String key) {
        return List.of(
                options -> Written.of(
                        key.equals("1") ? FileSort.of(file) : FileSort.of(file).by(key), options),
                options -> Written.of(FileGroup.of(file).by(key).count(), options),
                options -> Written.of(FileJoin.of(file, file).by(key), options),
                options -> Written.of(FileDiff.of(file, file).by(key), options),
                options -> Written.of(FileDiff.of(file, file), options));
    }

    /** Line 2,000 is the long one. */
    private Path write(String format, int length) throws IOException {
        String row = format.equals("csv") ? "k%d,%s\n" : format.equals("txt") ? "k%d%s\n" : "{\"k\":%d,\"v\":\"%s\"}\n";
        StringBuilder text = new StringBuilder(format.equals("csv") ? "k,v\n" : row.formatted(1, ""));
        for (int line = 2; line < 3000; line++) {
            text.append(row.formatted(line, "x".repeat(line == 2000 ? length : 500)));
        }
        return Files.writeString(directory.resolve("rows." + format), text);
    }
}
