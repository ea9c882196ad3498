package io.github.ovcsort.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SizesTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0",
        "12B, 12",
        "512KiB, 524288",
        "64M, 67108864",
        "64Mi, 67108864",
        "' 64 mib ', 67108864",
        "64MB, 64000000",
        "1.5GiB, 1610612736",
        "2TiB, 2199023255552",
        "9223372036854775807, 9223372036854775807"
    })
    void sizesAreReadAsPeopleWriteThem(String text, long bytes) {
        assertThat(Sizes.parse(text)).isEqualTo(bytes);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "MiB", "-1M", "1,5G", "1e3", "64 MiBs", "1PiB", "9223372036854775808", "8388608TiB"})
    void anythingElseIsRefusedWithAnExample(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Sizes.parse(text))
                .withMessageContainingAll('"' + text + '"', "64MiB");
    }

    @ParameterizedTest
    @CsvSource({"0, 0 B", "1000, 1000 B", "1024, 1 KiB", "1025, 1.1 KiB", "67108864, 64 MiB", "1610612736, 1.5 GiB"})
    void sizesAreWrittenToOneDecimal(long bytes, String text) {
        assertThat(Sizes.format(bytes)).isEqualTo(text);
    }

    @Test
    void aWrittenSizeReadsBackAsAtLeastAsMuch() {
        Random random = new Random(1);
        for (int i = 0; i < 2000; i++) {
            long bytes = random.nextLong() >>> (2 + random.nextInt(62));
            assertThat(Sizes.parse(Sizes.format(bytes))).isBetween(bytes, bytes + bytes / 10);
        }
    }

    @Test
    void countsHaveThousandsSeparators() {
        assertThat(Sizes.count(1_234_567)).isEqualTo("1,234,567");
    }
}
