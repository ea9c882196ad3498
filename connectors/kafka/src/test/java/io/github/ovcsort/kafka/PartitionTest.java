package io.github.ovcsort.kafka;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.files.error.FileException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Exports that are split by day or hour. */
@Timeout(120)
class PartitionTest {
    /** Clocks in Paris go back at 01:00 UTC on that day. */
    private static final Topic TOPIC = Topic.create(2)
            .add(0, at("2025-10-26T01:30:00Z"), "a", "4")
            .add(1, at("2025-10-25T23:59:59.999Z"), "d", "2")
            .add(1, at("2025-10-26T00:00:00Z"), "b", "3")
            .add(0, at("2025-10-25T21:59:00Z"), "c", "1");

    private final List<String> notices = new CopyOnWriteArrayList<>();
    private final TopicExport values = TOPIC.export().valuesOnly().onNotice(notices::add);

    @TempDir
    Path directory;

    private static long at(String time) {
        return Instant.parse(time).toEpochMilli();
    }

    @Test
    void eachFileIsSortedAndPeriodsBeginInTheZone() throws IOException {
        TopicExport inParis = values.zone(ZoneId.of("Europe/Paris"));

        assertThat(parts(values.partitionBy(DAYS), "a/part"))
                .containsExactly("dt=2025-10-25[1, 2]", "dt=2025-10-26[3, 4]");
        assertThat(parts(values.partitionBy(DAYS).latestPerKey().byKey(), "b/part"))
                .containsExactly("dt=2025-10-25[1, 2]", "dt=2025-10-26[4, 3]");
        assertThat(parts(inParis.partitionBy(DAYS), "c/part"))
                .containsExactly("dt=2025-10-25[1]", "dt=2025-10-26[2, 3, 4]");
        assertThat(parts(inParis.partitionBy(HOURS), "d/part"))
                .containsExactly("dt=2025-10-25T23[1]", "dt=2025-10-26T01[2]", "dt=2025-10-26T02[3, 4]");
        assertThat(parts(values.partitionBy(HOURS), "e/part")).contains("dt=2025-10-26T00[3]");
        assertThat(notices).isEmpty();
    }

    @Test
    void aLateRecordOfAnIncrementLandsBesideTheFileOfItsDay() throws IOException {
        Topic topic = Topic.create(1).add(0, at("2026-03-01T10:00:00Z"), "a", "first");
        ExportManifest first = topic.export().partitionBy(DAYS).writeTo(directory.resolve("1.jsonl"));
        TopicExport next =
                TopicExport.of(topic.snapshot().after(first)).valuesOnly().partitionBy(DAYS);

        assertThat(parts(next, "2.jsonl")).isEmpty();
        topic.add(0, at("2026-03-01T09:00:00Z"), "b", "late");
        assertThat(parts(next, "3.jsonl")).containsExactly("dt=2026-03-01[late]");
        assertThatThrownBy(() -> parts(next, "1.jsonl")).hasMessageContaining("a name of its own");
        first.verify(directory.resolve("1.jsonl"));
    }

    @Test
    void theManifestVouchesForEveryFile() throws IOException {
        Path file = directory.resolve("part.jsonl");
        ExportManifest days = values.partitionBy(DAYS).writeTo(file);
        Files.writeString(days.files(file).get(1), "3\n5\n");

        assertThatThrownBy(() -> days.verify(file))
                .isInstanceOf(FileException.class)
                .hasMessageContaining("dt=2025-10-26");
    }

    @Test
    void aDayThatCannotBeWrittenPublishesNone() throws IOException {
        Path obstacle = Files.createFile(directory.resolve("dt=2025-10-26"));

        assertThatThrownBy(() -> parts(values.partitionBy(DAYS), "part.jsonl"))
                .isInstanceOf(FileException.class)
                .hasMessageContaining("dt=2025-10-26");
        assertThat(directory.toFile().listFiles()).containsExactly(obstacle.toFile());
    }

    @Test
    void aStreamOrADirectoryCannotBeSplit() {
        TopicExport days = values.partitionBy(DAYS);

        assertThatThrownBy(() -> days.writeTo(OutputStream.nullOutputStream())).hasMessageContaining("DIR/FILE");
        assertThatThrownBy(() -> days.writeTo(directory)).hasMessageContaining("DIR/FILE");
    }

    /** Each file's directory and lines. */
    private List<String> parts(TopicExport export, String name) throws IOException {
        Path file = directory.resolve(name);
        export.writeTo(file);
        ExportManifest stored = ExportManifest.read(ExportManifest.pathFor(file));
        stored.verify(file);
        List<String> parts = new ArrayList<>();
        for (Path part : stored.files(file)) {
            parts.add(file.getParent().relativize(part.getParent()).toString() + Files.readAllLines(part));
        }
        return parts;
    }
}
