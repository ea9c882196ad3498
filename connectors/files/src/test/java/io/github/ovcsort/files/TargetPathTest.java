package io.github.ovcsort.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class TargetPathTest {
    @Test
    @EnabledOnOs(OS.LINUX)
    void aFileThatIsReachedThroughProcIsReplacedAndNotAppendedTo(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("a.txt"), "old\n");

        Sorted.input("a.txt", "b\na\n".getBytes(UTF_8)).writeTo(Path.of("/proc/self/root" + file));

        assertThat(file).hasContent("a\nb\n");
    }
}
