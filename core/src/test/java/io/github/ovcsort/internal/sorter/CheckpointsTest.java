package io.github.ovcsort.internal.sorter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Wording;
import io.github.ovcsort.internal.checkpoint.CheckpointFile;
import io.github.ovcsort.internal.checkpoint.CheckpointFile.Contents;
import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.checkpoint.Position;
import io.github.ovcsort.internal.facade.Facades;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.Formatter;
import io.github.ovcsort.internal.records.Rules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointsTest {
    private static final SortOptions OPTIONS = SortOptions.defaults().memory(1 << 20);
    private static final Map<String, String> WORK = Map.of(Wording.option("by()"), "a");

    private final List<String> notices = new ArrayList<>();
    private Path directory;

    @BeforeEach
    void chooseDirectory(@TempDir Path root) {
        directory = root.resolve("not/yet");
    }

    @Test
    void theFilesAreTheirOwnersAloneAndGoOnSuccess() throws IOException {
        leaveCheckpoint(100);
        assertThat(modeOf(directory)).isEqualTo("rwx------");
        assertThat(names()).containsExactly("ovc-sort.checkpoint", "ovc-sort.lock", "ovc-sort.runs");
        for (String name : names()) {
            assertThat(modeOf(directory.resolve(name))).isEqualTo("rw-------");
        }
        Files.writeString(directory.resolve("mine"), "");

        try (Checkpoints checkpoints = open(OPTIONS, WORK)) {
            assertThat(checkpoints.resumed().state()).containsExactly(7);
            checkpoints.remove();
        }

        assertThat(notices).singleElement().asString().contains("Resuming", "50% of the input");
        assertThat(names()).containsExactly("mine");
    }

    @Test
    void aSecondSortIsLockedOutUntilTheFirstHasEnded() {
        Checkpoints first = open(OPTIONS, WORK);
        assertThatThrownBy(() -> open(OPTIONS, WORK)).hasMessageContaining("Another sort is using");
        first.close();
        open(OPTIONS, WORK).close();
    }

    @Test
    void otherWorkIsRefusedByNameAndTheCheckpointStays() {
        leaveCheckpoint(100);

        assertThatThrownBy(() -> open(OPTIONS, Map.of(Wording.option("by()"), "b", Wording.option("limit()"), "1")))
                .isInstanceOf(SortException.class)
                .hasMessageContainingAll("by()", "limit()");
        assertThatThrownBy(() -> open(OPTIONS, Map.of())).hasMessageContaining("differs: by().");
        assertThatThrownBy(() -> open(OPTIONS.compressed(true), WORK)).hasMessageContaining("differs: compressed().");
        assertThat(resumes(OPTIONS.memory(256 << 10).parallelism(1))).isTrue();
    }

    @Test
    void aBudgetThatCannotHoldTheLargestRecordIsRefused() {
        leaveCheckpoint(100_000);

        assertThatThrownBy(() -> resumes(OPTIONS.memory(256 << 10))).hasMessageContaining("memory()");
        assertThat(resumes(OPTIONS)).isTrue();
    }

    @Test
    void encryptionIsRefusedBeforeAnythingIsCreated() {
        assertThatThrownBy(() -> open(OPTIONS.encrypted(true), WORK)).hasMessageContaining("encrypted()");
        assertThat(directory).doesNotExist();
    }

    @Test
    void aFileInPlaceOfTheDirectoryIsNamed() throws IOException {
        Files.createDirectories(directory.getParent());
        Files.writeString(directory, "");

        assertThatThrownBy(() -> open(OPTIONS, WORK)).hasMessageContainingAll("yet", "it is not a directory");
    }

    @ParameterizedTest
    @ValueSource(strings = {"ovc-sort.checkpoint", "ovc-sort.runs"})
    void anyDamageSetsTheCheckpointAside(String name) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int damage = 0; damage < 20; damage++) {
            leaveCheckpoint(100);
            byte[] bytes = Files.readAllBytes(directory.resolve(name));
            if (damage % 2 == 0) {
                bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
            } else {
                bytes = Arrays.copyOf(bytes, damage < 10 ? damage / 2 : random.nextInt(bytes.length));
            }
            Files.write(directory.resolve(name), bytes);
            notices.clear();

            assertThat(resumes(OPTIONS)).isFalse();

            assertThat(notices).singleElement().asString().contains("is damaged", "afresh");
            assertThat(directory.resolve(name + ".set-aside")).hasBinaryContent(bytes);
        }
        try (Checkpoints checkpoints = open(OPTIONS, WORK)) {
            checkpoints.remove();
        }
        assertThat(names()).isEmpty();
    }

    @Test
    void missingRunsAreDamage() throws IOException {
        leaveCheckpoint(100);
        Files.delete(directory.resolve("ovc-sort.runs"));

        assertThat(resumes(OPTIONS)).isFalse();
        assertThat(notices).singleElement().asString().contains("is damaged");
    }

    @Test
    void aCheckpointOfAnotherReleaseIsSetAside() throws IOException {
        leaveCheckpoint(100);
        Contents none = new Contents(new Position(1, 2, new byte[0]), 0, 0, List.of());
        CheckpointFile.write(Files.newOutputStream(directory.resolve("ovc-sort.checkpoint")), "ovc-sort 9", WORK, none);

        assertThat(resumes(OPTIONS)).isFalse();
        assertThat(notices).singleElement().asString().contains("another release, ovc-sort 9,", "afresh");
        assertThat(CheckpointFile.thisRelease()).matches("ovc-sort \\d+\\.\\d+.* on Java .*");
    }

    @Test
    void givingUpWhileTheRunsAreCheckedIsNoDamage() {
        leaveCheckpoint(100);
        Runnable cancel = () -> {
            throw new CancellationException();
        };

        assertThatThrownBy(() -> Checkpoints.open(directory, Facades.unwrap(OPTIONS), WORK, notices::add, cancel))
                .isInstanceOf(CancellationException.class);
        assertThatThrownBy(() -> Checkpoints.open(
                        directory, Facades.unwrap(OPTIONS), WORK, notices::add, Thread.currentThread()::interrupt))
                .hasMessageContaining("interrupted");
        assertThat(Thread.interrupted()).isTrue();
        assertThat(resumes(OPTIONS)).isTrue();
    }

    private Checkpoints open(SortOptions options, Map<String, String> work) {
        return Checkpoints.open(directory, Facades.unwrap(options), work, notices::add, () -> {});
    }

    private boolean resumes(SortOptions options) {
        try (Checkpoints checkpoints = open(options, WORK)) {
            return checkpoints.resumed() != null;
        }
    }

    /** Gives up a sort half way, with 200 KB of records of this size. */
    private void leaveCheckpoint(int recordBytes) {
        SplittableRandom random = new SplittableRandom(2);
        try (Checkpoints checkpoints = open(OPTIONS, WORK);
                BlockingSorter<Object> sorter =
                        new BlockingSorter<>(Facades.unwrap(OPTIONS), Rules.PLAIN, new Unread(), checkpoints)) {
            for (int bytes = 0; bytes < 200_000; bytes += recordBytes) {
                byte[] record = new byte[recordBytes];
                random.nextBytes(record);
                Batch batch = new Batch(new ByteSink(), Long.MAX_VALUE);
                batch.sink().write(record, 0, recordBytes);
                batch.add(0, 10, recordBytes);
                sorter.add(Chunk.of(batch));
            }
            sorter.checkpoint(() -> new Position(1, 2, new byte[] {7}));
        }
    }

    private List<String> names() throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    private static String modeOf(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    private static final class Unread implements Formatter<Object> {
        @Override
        public long heapBytes(long recordBytes, long records) {
            throw new AssertionError("The sort was not completed.");
        }

        @Override
        public Builder<Object> begin(long heapBytes) {
            throw new AssertionError("The sort was not completed.");
        }
    }
}
