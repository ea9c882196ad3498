package io.github.ovcsort.internal.sorter;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.internal.checkpoint.Checkpoints;
import io.github.ovcsort.internal.checkpoint.Position;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.config.Stats;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Pipeline;
import io.github.ovcsort.internal.memory.Pool;
import io.github.ovcsort.internal.records.Batch;
import io.github.ovcsort.internal.records.Chunk;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.records.RecordView;
import io.github.ovcsort.internal.sorter.Scenario.Entry;
import io.github.ovcsort.internal.spill.SpillSettings;
import io.github.ovcsort.internal.spill.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * One life of a sort with checkpoints, on one thread and on real files. A seed orders its jobs, its syncs, its source and
 * its reader. A kill leaves the files as they are between two of those steps.
 */
final class ResumingSimulation extends SimulatedFrontEnd {
    private enum Next {
        OFFER,
        DRAIN,
        SAVE,
        NOTHING
    }

    private final Scenario scenario;
    private final SplittableRandom random;
    private final Path directory;
    private final Pool pool;
    private final Checkpoints checkpoints;
    private final Sorter<List<Entry>> sorter;
    private final List<Runnable> syncs = new ArrayList<>();
    private final List<Budget> rivals = new ArrayList<>();
    private final int checkpointEvery;
    private final int syncEvery;
    private Next next = Next.OFFER;
    private int offered;
    private int saved;

    final List<Entry> output = new ArrayList<>();
    final List<String> notices = new ArrayList<>();
    final int resumedAt;
    Stats stats;

    ResumingSimulation(Scenario scenario, SplittableRandom random, Path directory, boolean compressed) {
        this.scenario = scenario;
        this.random = random;
        this.directory = directory;
        this.checkpointEvery = Scenario.pick(random, 3, 15, 100);
        this.syncEvery = Scenario.pick(random, 2, 200);
        this.pool = new Pool(Math.max(
                scenario.memory, RecordLimit.minimumMemory(scenario.largestRecord) + 2L * RecordLimit.MIN_MEMORY));
        SpillSettings spill = new SpillSettings(List.of(), Long.MAX_VALUE, compressed, false, Storage.DISK);
        int parallelism = Scenario.pick(random, 1, 2, 8);
        SortConfig settings = new SortConfig(
                scenario.memory,
                pool,
                Duration.ZERO,
                Pipeline.NONE,
                Map.of(),
                spill,
                parallelism,
                null,
                last -> stats = last);
        this.checkpoints = Checkpoints.open(directory, settings, Map.of(), notices::add, () -> {});
        this.resumedAt =
                checkpoints.resumed() == null ? 0 : (int) checkpoints.resumed().done();
        this.offered = resumedAt;
        this.saved = resumedAt;
        this.sorter = new Sorter<>(settings, scenario.rules(() -> {}), this, this, this, checkpoints);
    }

    /** Takes up to so many steps, and returns how many it took. */
    int run(int most) {
        int steps = 0;
        for (; steps < most && !ended; steps++) {
            assertThat(sorter.engine().budget.reserved()).isLessThanOrEqualTo(scenario.memory);
            assertThat(step()).as("the sort goes on").isTrue();
        }
        return steps;
    }

    boolean hasEnded() {
        return ended;
    }

    /** Copies the files, as a kill now would leave them. */
    void copyTo(Path other) throws IOException {
        Files.createDirectory(other);
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) {
                Files.copy(file, other.resolve(file.getFileName()));
            }
        }
    }

    /** Ends this life, and deletes its files. */
    void discard() throws IOException {
        sorter.cancel();
        while (runOneOf(tasks)) {}
        rivals.forEach(Budget::close);
        assertThat(pool.used()).as("pool bytes held").isZero();
        checkpoints.remove();
        checkpoints.close();
        Files.delete(directory);
    }

    private boolean step() {
        if (random.nextInt(100) == 0) {
            moveRival();
            return true;
        }
        return (random.nextInt(syncEvery) == 0 && runOneOf(syncs))
                || (random.nextBoolean() && (feed() || poll()))
                || runOneOf(tasks)
                || feed()
                || poll()
                || runOneOf(syncs);
    }

    private void moveRival() {
        if (rivals.size() < 2) {
            rivals.add(new Budget(
                    RecordLimit.MIN_MEMORY, 1, false, pool.newMember(Duration.ZERO, Pipeline.NONE, () -> {})));
            rivals.get(rivals.size() - 1).setLargestRecord(0);
        } else {
            rivals.remove(0).close();
        }
    }

    private boolean runOneOf(List<Runnable> queue) {
        if (queue.isEmpty()) {
            return false;
        }
        queue.remove(random.nextInt(queue.size())).run();
        return true;
    }

    private boolean feed() {
        if (!mayOffer || next == Next.NOTHING) {
            return false;
        }
        mayOffer = sorter.hasRoom();
        if (!mayOffer) {
            return true;
        }
        int total = scenario.input.size();
        if (next == Next.DRAIN) {
            sorter.engine().checkpoint(null);
            next = Next.SAVE;
        } else if (next == Next.SAVE) {
            sorter.engine().checkpoint(new Position(offered, total, new byte[0]));
            saved = offered;
            next = Next.OFFER;
        } else if (saved == total) {
            sorter.complete();
            next = Next.NOTHING;
        } else {
            offerChunk();
            next = offered == total || random.nextInt(checkpointEvery) == 0 ? Next.DRAIN : Next.OFFER;
        }
        return true;
    }

    private void offerChunk() {
        int from = offered;
        long bytes = 0;
        for (int most = 1 + random.nextInt(2 * sorter.chunkBytes());
                offered < scenario.input.size() && bytes < most; ) {
            bytes += scenario.input.get(offered++).length();
        }
        long size = bytes;
        var entries = scenario.input.subList(from, offered).iterator();
        sorter.offer(new Chunk() {
            @Override
            public long size() {
                return size;
            }

            @Override
            public boolean readInto(Batch batch) {
                while (entries.hasNext() && !batch.isFull()) {
                    int start = batch.sink().size();
                    batch.add(
                            start,
                            entries.next().write(batch.sink()),
                            batch.sink().size());
                }
                return !entries.hasNext();
            }
        });
    }

    private boolean poll() {
        if (!mayPoll || next != Next.NOTHING) {
            return false;
        }
        mayPoll = false;
        List<Entry> result = sorter.poll();
        if (result == null) {
            sorter.finishIfDrained();
        } else {
            output.addAll(result);
            mayPoll = true;
        }
        return true;
    }

    @Override
    Entry decode(RecordView record) {
        return scenario.resultOf(record);
    }

    @Override
    public void wake(Runnable action) {
        syncs.add(action);
    }
}
