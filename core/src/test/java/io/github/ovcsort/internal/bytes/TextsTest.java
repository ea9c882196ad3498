package io.github.ovcsort.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TextsTest {
    @Test
    void printableTextOfAnyScriptStaysAsItIs() {
        assertThat(Texts.quote("Łódź 東京 😀")).isEqualTo("\"Łódź 東京 😀\"");
    }

    @Test
    void whatCouldBreakALineSteerATerminalOrHideIsSpelledOut() {
        for (int c : new int[] {0, '\n', '\r', 0x1B, 0x7F, 0x9B, 0x200B, 0x2028, 0x2029, 0x202E, 0xD800, 0xFEFF}) {
            assertThat(Texts.escape("a" + (char) c + "b")).isEqualTo("a\\u%04xb", c);
        }
    }

    @Test
    void aLongValueIsCutShort() {
        assertThat(Texts.quote("x".repeat(80))).isEqualTo('"' + "x".repeat(80) + '"');
        assertThat(Texts.quote("x".repeat(81))).isEqualTo('"' + "x".repeat(80) + "...\"");
    }

    @Test
    void aCutThroughASurrogatePairLeavesNoLoneHalf() {
        assertThat(Texts.quote("x".repeat(79) + "😀").chars()).noneMatch(c -> Character.isSurrogate((char) (int) c));
    }
}
