package io.github.ovcsort.internal.spill;

import static io.github.ovcsort.internal.spill.Runs.BLOCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.internal.spill.FaultyStorage.Call;
import io.github.ovcsort.internal.spill.FaultyStorage.Fault;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpillFaultTest {
    /** Each seed is about 630 schedules over the four modes. */
    private static final int SEEDS = Integer.getInteger("spill.faultSeeds", 2);

    private static final Path DIRECTORY = Path.of("scratch");

    @ParameterizedTest
    @EnumSource
    void everyFaultGivesTheRightBytesOrARightPrefixAndAnError(Mode mode) {
        int schedules = 0;
        for (Call call : Call.values()) {
            for (Fault fault : Fault.values()) {
                int caught = 0;
                for (int seed = 0; seed < SEEDS; seed++) {
                    for (int nth = 1; ; nth++) {
                        var storage = new FaultyStorage(new MemoryStorage(), call, fault, nth, seed * 1000L + nth);
                        boolean failed = failsToCopy(mode, storage, Runs.sample(seed, 50_000 + 1001 * seed));
                        if (!storage.hasStruck()) {
                            assertThat(failed).isFalse();
                            break;
                        }
                        caught += failed ? 1 : 0;
                        schedules++;
                    }
                }
                assertThat(caught).as("%s at %s", fault, call).isPositive();
            }
        }
        assertThat(schedules).isGreaterThan(100 * SEEDS);
    }

    /** Copies bytes through three runs, the later ones in reused extents, and checks all that is ever read. */
    private static boolean failsToCopy(Mode mode, FaultyStorage faulty, byte[] bytes) {
        var counting = new CountingStorage(faulty);
        var read = new ByteArrayOutputStream();
        boolean failed = false;
        try (SpillStore store = mode.store(counting, DIRECTORY)) {
            for (int pass = 0; pass < 3; pass++) {
                read.reset();
                Runs.read(store, Runs.write(store, bytes), read);
                assertThat(read.toByteArray()).as("%s", faulty).isEqualTo(bytes);
            }
        } catch (SpillException e) {
            assertThat(e).hasMessageContainingAll("\"scratch\"", "spillTo");
            assertThat(read.toByteArray()).as("%s", faulty).isEqualTo(Arrays.copyOf(bytes, read.size()));
            failed = true;
        }
        assertThat(counting.openFiles()).isZero();
        return failed;
    }

    @ParameterizedTest
    @EnumSource
    void aLostWriteCannotPassOffTheOldContentsOfAnExtent(Mode mode) {
        byte[] bytes = Runs.sample(1, BLOCK);
        long limit = framedLength(mode, bytes);
        try (SpillStore store = mode.store(faulty(Call.WRITE, Fault.DROP, 2), limit, DIRECTORY)) {
            // The limit sends the same block to the same place, so only the run's id tells the two apart.
            Runs.read(store, Runs.write(store, bytes));
            StoredRun lost = Runs.write(store, bytes);

            assertThatThrownBy(() -> Runs.read(store, lost))
                    .isInstanceOf(SpillException.class)
                    .hasMessageContaining("block 0 of run 2: expected checksum");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aValidBlockFromAnotherPositionIsCaught(Mode mode) {
        Storage alwaysFromTheStart = directory -> new ForwardingFile(new MemoryStorage().create(directory)) {
            @Override
            public int read(long position, byte[] target, int from, int length) throws IOException {
                return super.read(0, target, from, length);
            }
        };
        try (SpillStore store = mode.store(alwaysFromTheStart, DIRECTORY)) {
            RunInput first = store.open(Runs.write(store, new byte[2 * BLOCK]));
            RunInput second = store.open(Runs.write(store, new byte[2 * BLOCK]));
            byte[] target = new byte[BLOCK];
            assertThat(first.read(target, 0, BLOCK)).isEqualTo(BLOCK);

            assertThatThrownBy(() -> first.read(target, 0, BLOCK)).hasMessageContaining("block 1 of run 1");
            assertThatThrownBy(() -> second.read(target, 0, BLOCK)).hasMessageContaining("block 0 of run 2");
        }
    }

    @Test
    void aCorruptBlockIsNamedAndNeverReachesTheTarget() {
        try (SpillStore store = Mode.PLAIN.store(faulty(Call.READ, Fault.CORRUPT, 1), DIRECTORY)) {
            RunInput input = store.open(Runs.write(store, Runs.sample(1, BLOCK)));
            byte[] target = new byte[BLOCK];

            assertThatThrownBy(() -> input.read(target, 0, BLOCK))
                    .isInstanceOf(SpillException.class)
                    .hasMessageMatching("The spill file in \"scratch\" is damaged at block 0 of run 1: expected"
                            + " checksum \\w{8}, found \\w{8}\\. Check the disk, or set spillTo .*");
            assertThat(target).containsOnly(0);
            assertThatIllegalStateException().isThrownBy(() -> input.read(target, 0, BLOCK));
        }
    }

    @Test
    void aShortFileIsReportedWithBothLengths() {
        try (SpillStore store = Mode.PLAIN.store(faulty(Call.WRITE, Fault.DROP, 1), DIRECTORY)) {
            StoredRun run = Runs.write(store, new byte[BLOCK]);

            assertThatThrownBy(() -> Runs.read(store, run))
                    .isInstanceOf(SpillException.class)
                    .hasMessageContaining("\"scratch\" is cut short: expected 4,100 bytes at position 0, found 0");
        }
    }

    @Test
    void aRunWhoseWriteFailedCannotBeFinished() {
        try (SpillStore store = Mode.PLAIN.store(faulty(Call.WRITE, Fault.FAIL, 1), DIRECTORY)) {
            RunOutput output = store.create(BLOCK);

            assertThatThrownBy(() -> output.write(new byte[BLOCK], BLOCK))
                    .isInstanceOf(SpillException.class)
                    .hasMessageContaining("Input/output error");
            assertThatIllegalStateException().isThrownBy(output::finish);
        }
    }

    private static long framedLength(Mode mode, byte[] bytes) {
        try (SpillStore store = mode.store(new MemoryStorage())) {
            Runs.write(store, bytes);
            return store.bytesWritten();
        }
    }

    private static Storage faulty(Call call, Fault fault, int nth) {
        return new FaultyStorage(new MemoryStorage(), call, fault, nth, 1);
    }
}
