package io.github.ovcsort.internal.config;

import io.github.ovcsort.internal.codec.UserCodec;
import io.github.ovcsort.internal.memory.Budget;
import io.github.ovcsort.internal.memory.Pipeline;
import io.github.ovcsort.internal.memory.Pool;
import io.github.ovcsort.internal.records.RecordLimit;
import io.github.ovcsort.internal.spill.SpillSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The values behind {@code SortOptions}. */
public record SortConfig(
        long memory,
        Pool pool,
        Duration poolWait,
        Pipeline pipeline,
        Map<Class<?>, UserCodec> codecs,
        SpillSettings spill,
        int parallelism,
        @Nullable Consumer<Stats> onProgress,
        @Nullable Consumer<Stats> onFinish) {

    public RecordLimit recordLimit() {
        return new RecordLimit(memory);
    }

    /** The budget, or all that the pool has if that is less. */
    public long usableMemory() {
        return Math.min(memory, pool.limit());
    }

    /** The most that the spill files may take together; {@link Long#MAX_VALUE} for no limit. */
    public long maxSpill() {
        return spill.maxBytes();
    }

    /** A budget of this memory, in this pool. */
    public Budget newBudget(int tasks, boolean recordsGrow, Runnable wake) {
        return new Budget(memory, tasks, recordsGrow, pool.newMember(poolWait, pipeline, wake));
    }

    public SortConfig withMemory(long memory) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }

    public SortConfig withPool(Pool pool) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }

    public SortConfig withPoolWait(Duration poolWait) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }

    public SortConfig withPipeline(Pipeline pipeline) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }

    public SortConfig withCodecs(Map<Class<?>, UserCodec> codecs) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }

    public SortConfig withSpill(SpillSettings spill) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }

    /** Spills to these directories unless the user has chosen some, and encrypts if either asks for that. */
    public SortConfig withSpillDefaults(List<Path> directories, boolean encrypted) {
        return withSpill(new SpillSettings(
                spill.directories().isEmpty() ? directories : spill.directories(),
                spill.maxBytes(),
                spill.quota(),
                spill.compressed(),
                spill.encrypted() || encrypted,
                spill.storage()));
    }

    public SortConfig withParallelism(int parallelism) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }

    public SortConfig withListeners(@Nullable Consumer<Stats> onProgress, @Nullable Consumer<Stats> onFinish) {
        return new SortConfig(memory, pool, poolWait, pipeline, codecs, spill, parallelism, onProgress, onFinish);
    }
}
