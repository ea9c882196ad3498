package io.github.ovcsort.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.files.FileDiff;
import io.github.ovcsort.files.FileGroup;
import io.github.ovcsort.files.FileJoin;
import io.github.ovcsort.files.FileOptions;
import io.github.ovcsort.files.FileSort;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.kafka.internal.option.ExportOption;
import java.lang.reflect.Method;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.platform.commons.support.ReflectionSupport;

/** This module sees every class whose methods a message can name. */
class AdviceTest {
    private static final Pattern CALL = Pattern.compile("\\w+(?=\\()");

    @Test
    void everySettingPrintsAsCallsThatExist() {
        List<String> real = Stream.of(
                        SortOptions.class,
                        FileOptions.class,
                        FileSort.class,
                        FileGroup.class,
                        FileJoin.class,
                        FileDiff.class,
                        TopicSnapshot.class,
                        TopicExport.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .map(Method::getName)
                .toList();
        List<String> printed = Stream.of(OptionName.class, ExportOption.class)
                .flatMap(type -> Stream.of(type.getFields()))
                .map(field -> (OptionName) ReflectionSupport.tryToReadFieldValue(field, null)
                        .toOptional()
                        .orElseThrow())
                .map(option -> Wording.inJava(option.toString()))
                .toList();

        assertThat(printed).noneMatch(text -> text.contains("-"));
        assertThat(printed.stream()
                        .flatMap(text -> CALL.matcher(text).results())
                        .map(MatchResult::group))
                .contains("noHeader")
                .isSubsetOf(real);
    }
}
