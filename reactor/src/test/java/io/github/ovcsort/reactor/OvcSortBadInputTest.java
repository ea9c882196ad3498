package io.github.ovcsort.reactor;

import static io.github.ovcsort.reactor.rig.Waiting.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.ovcsort.SortStats.Outcome;
import io.github.ovcsort.error.RecordTooLargeException;
import io.github.ovcsort.error.SpillException;
import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.reactor.rig.Item;
import io.github.ovcsort.reactor.rig.Probe;
import io.github.ovcsort.reactor.rig.Reader;
import io.github.ovcsort.reactor.rig.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

class OvcSortBadInputTest {
    record Job(int id, Thread worker) {}

    @Test
    void aTypeThatCannotBeHandledIsNamedWithItsFieldAsSoonAsItArrives() {
        Probe probe = new Probe("256KiB");
        Job job = new Job(1, Thread.currentThread());
        List<Job> discarded = new ArrayList<>();
        Flux<Job> sorted = Flux.just(job).concatWith(Flux.never()).transform(OvcSort.by(Job::id, probe.options));

        assertThat(errorOf(sorted.doOnDiscard(Job.class, discarded::add), probe))
                .isInstanceOf(UnsupportedTypeException.class)
                .hasMessageContainingAll("Job", "worker", "Thread", "codec");
        assertThat(discarded).containsExactly(job);
    }

    @Test
    void aRecordOverTheLimitIsNamedWithABudgetThatTakesIt() {
        Probe probe = new Probe("256KiB");
        Flux<Item> source = Workload.ONE_MERGE.source().concatWithValues(Item.of(5000, 40_000));

        Throwable error = errorOf(source.transform(probe.sort()), probe);

        assertThat(error)
                .isInstanceOf(RecordTooLargeException.class)
                .hasMessageContainingAll("Record 5,001", "32 KiB", "256 KiB budget");
        String advised = error.getMessage().replaceAll(".*Set memory to (.*) or more.*", "$1");
        assertThat(source.transform(OvcSort.by(Item::key).memory(advised))
                        .count()
                        .block(PATIENCE))
                .isEqualTo(5001);
    }

    /** A codec that frees what it has encoded must not see it freed again by the discard hook. */
    @ParameterizedTest
    @ValueSource(ints = {40_000, 4_000_000})
    void anElementThatIsRefusedAfterItWasEncodedIsNotDiscardedToo(int textLength) {
        Probe probe = new Probe("256KiB");
        List<String> fates = new ArrayList<>();
        Flux<Item> sorted = Flux.just(Item.of(0, textLength))
                .transform(probe.sort().codec(Item.codec(item -> fates.add("encoded"), item -> {})))
                .doOnDiscard(Item.class, item -> fates.add("discarded"));

        assertThat(errorOf(sorted, probe)).isInstanceOf(RecordTooLargeException.class);
        assertThat(fates).containsExactly("encoded");
    }

    @Test
    void aResultOfReduceOverTheLimitIsRefused() {
        Probe probe = new Probe("256KiB");
        OvcSort<Item> sort =
                OvcSort.<Item>by(item -> 0, probe.options).reduce((a, b) -> new Item(0, 0, a.text() + b.text()));

        assertThat(errorOf(Workload.ONE_MERGE.source().transform(sort), probe))
                .isInstanceOf(RecordTooLargeException.class)
                .hasMessageContainingAll("reduce", "Set memory to");
    }

    @Test
    void aBudgetUnderTheMinimumIsRefusedAtOnce() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> OvcSort.by(Item::key).memory("255KiB"))
                .withMessageContainingAll("261,120 bytes", "Set memory to 256 KiB");
    }

    @Test
    void anUnusableSpillDirectoryIsNamed(@TempDir Path directory) throws IOException {
        Path file = Files.createFile(directory.resolve("file"));
        for (Path unusable : List.of(file, file.resolve("below"))) {
            Probe probe = new Probe("256KiB");
            OvcSort<Item> sort = OvcSort.by(Item::key, probe.options.spillTo(unusable));

            assertThat(errorOf(Workload.ONE_MERGE.source().transform(sort), probe))
                    .isInstanceOf(SpillException.class)
                    .hasMessageContainingAll(unusable.toString(), "ot a directory", "Set spillTo");
        }
    }

    @Test
    void aSortThatNeedsMoreThanMaxSpillSaysSo() {
        Probe probe = new Probe("256KiB");
        OvcSort<Item> sort = OvcSort.by(Item::key, probe.options.maxSpill(100 * 1024));

        assertThat(errorOf(Workload.ONE_MERGE.source().transform(sort), probe))
                .isInstanceOf(SpillException.class)
                .hasMessageContainingAll("100 KiB", "Raise maxSpill");
        assertThat(probe.storage.peakFileBytes()).isLessThanOrEqualTo(100 * 1024);
    }

    @Test
    void arrivalOrderWithoutDistinctIsRefusedOnAssembly() {
        assertThatThrownBy(() ->
                        Workload.SMALL.source().transform(OvcSort.by(Item::key).inArrivalOrder()))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("distinct()");
    }

    /** The sort's one error. Nothing came out before it, and nothing is held after it. */
    private static Throwable errorOf(Flux<?> sorted, Probe probe) {
        Reader<?> reader = Reader.ofAll(sorted);
        Throwable error = reader.awaitError();
        assertThat(reader.elements()).isEmpty();
        probe.assertEnded(Outcome.FAILED);
        return error;
    }
}
