package io.github.ovcsort.spark;

import io.github.ovcsort.error.RecordTooLargeException;
import io.github.ovcsort.error.SortException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.config.Stats;
import io.github.ovcsort.internal.records.RecordLimit;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The engine at work in a task: within that task's memory and cores, on its disks, and for no longer than it lives. */
final class TaskSort<E> extends Lookahead<E> {
    private final TaskResources resources;
    private final long budget;
    private final long memory;
    private final Iterator<E> sorted;

    private volatile long spilledBytes;

    /**
     * @param memory the part of the task's reservation that this sort may use
     * @param sort makes the sort, with the settings that the task allows
     */
    TaskSort(SortConfig wanted, TaskResources resources, long memory, Function<SortConfig, Stream<E>> sort) {
        this.resources = resources;
        this.budget = wanted.memory();
        this.memory = Math.min(memory, budget);
        if (this.memory < RecordLimit.MIN_MEMORY) {
            throw new SortException(shortfall() + ", and a sort needs " + Sizes.format(RecordLimit.MIN_MEMORY)
                    + ". Raise spark.executor.memory, or run fewer tasks on each executor.");
        }
        Stream<E> stream = sort.apply(forTask(wanted));
        resources.onRelease(() -> {
            stream.close();
            resources.reportSpill(spilledBytes);
        });
        this.sorted = stream.iterator();
    }

    static <E> Stream<E> streamOf(Iterator<E> values) {
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(values, Spliterator.ORDERED), false);
    }

    private SortConfig forTask(SortConfig settings) {
        return settings.withMemory(memory)
                .withParallelism(Math.min(settings.parallelism(), resources.cores()))
                .withSpillDefaults(resources.localDirectories(), resources.encryptsDisk())
                .withListeners(
                        // Spark need not interrupt a task that it kills, and this one may be waiting for a merge.
                        before(settings.onProgress(), stats -> resources.failIfKilled()),
                        before(settings.onFinish(), stats -> spilledBytes = stats.spilledBytes()));
    }

    private static Consumer<Stats> before(@Nullable Consumer<Stats> users, Consumer<Stats> ours) {
        return users == null ? ours : ours.andThen(users);
    }

    @Override
    @Nullable
    E fetch() {
        resources.failIfKilled();
        try {
            return sorted.hasNext() ? sorted.next() : null;
        } catch (RecordTooLargeException e) {
            if (memory == budget) {
                throw e;
            }
            RecordTooLargeException explained = new RecordTooLargeException(
                    shortfall() + ", so raise spark.executor.memory first. " + e.getMessage());
            explained.addSuppressed(e);
            throw explained;
        }
    }

    private String shortfall() {
        return "Spark could spare this task only " + Sizes.format(memory) + " of its budget of " + Sizes.format(budget);
    }
}
