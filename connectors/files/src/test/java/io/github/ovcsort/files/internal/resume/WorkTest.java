package io.github.ovcsort.files.internal.resume;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class WorkTest {
    private record Spec(int limit, String word) {}

    @Test
    void equalSpecsAreTheSameWork() {
        assertThat(digestOf(new Spec(1, "a"), null))
                .isEqualTo(digestOf(new Spec(1, "a"), null))
                .isNotEqualTo(digestOf(new Spec(2, "a"), null));
    }

    @Test
    void valuesThatPrintAlikeAreNot() {
        assertThat(digestOf(List.of("a", "b"))).isNotEqualTo(digestOf(List.of("a, b")));
        assertThat(digestOf(List.of("a"), List.of())).isNotEqualTo(digestOf(List.of(), List.of("a")));
        assertThat(digestOf(null, 1)).isNotEqualTo(digestOf("null", 1));
    }

    @Test
    void noValueIsKept() {
        assertThat(digestOf("hunter2")).doesNotContain("hunter2");
    }

    private static String digestOf(Object... specs) {
        return new Work().add("part", specs).digests().get("part");
    }
}
