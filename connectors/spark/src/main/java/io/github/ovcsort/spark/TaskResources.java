package io.github.ovcsort.spark;

import java.io.File;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.memory.MemoryConsumer;
import org.apache.spark.memory.MemoryManager;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.memory.TaskMemoryManager;
import org.apache.spark.memory.UnifiedMemoryManager;
import org.apache.spark.util.TaskCompletionListener;

/**
 * What the running task has from its executor. Every use of Spark's private memory and disk managers is in this class. It belongs to the
 * task's thread, apart from {@link #failIfKilled}.
 */
final class TaskResources {
    /** Of all that the task can have, this part is left to whatever else runs in it, such as a shuffle's writer. */
    private static final int PARTS_OF_SHARE = 4;

    private final TaskContext task = TaskContext.get();
    private final Reservation reservation = new Reservation(task.taskMemoryManager());
    private Runnable onRelease = () -> {};

    /** Reserves this much memory, or less if Spark has less, until {@link #release} or the end of the task. */
    TaskResources(long wanted) {
        task.addTaskCompletionListener((TaskCompletionListener) ended -> release());
        long share = share();
        long asked = Math.min(wanted, share - share / PARTS_OF_SHARE);
        long granted = reservation.acquireMemory(asked);
        if (granted < asked) {
            reservation.freeMemory(granted / PARTS_OF_SHARE);
        }
        task.taskMetrics().incPeakExecutionMemory(memory());
    }

    /**
     * What a task may hold once every core is busy. Spark grants more to a task that starts alone, and then refuses
     * all else in it, a shuffle's writer too, until it is back within this.
     */
    private long share() {
        SparkEnv env = SparkEnv.get();
        UnifiedMemoryManager manager = (UnifiedMemoryManager) env.memoryManager();
        double neverEvicted = manager.maxHeapMemory() * env.conf().getDouble("spark.memory.storageFraction", 0.5);
        long cached = Math.min(manager.onHeapStorageMemoryUsed(), (long) neverEvicted);
        return (manager.maxHeapMemory() - cached) / Math.max(1, executorCores(env) / cores());
    }

    /** The setting is absent in local mode, and where an executor takes all of its worker's cores. */
    private static int executorCores(SparkEnv env) {
        try {
            Field cores = MemoryManager.class.getDeclaredField("numCores");
            cores.setAccessible(true);
            return cores.getInt(env.memoryManager());
        } catch (ReflectiveOperationException inAnotherSpark) {
            return env.conf().getInt("spark.executor.cores", 1);
        }
    }

    long memory() {
        return reservation.getUsed();
    }

    @SuppressWarnings("deprecation") // Its successor counts fractions of a core, and threads come whole.
    int cores() {
        return Math.max(1, task.cpus());
    }

    List<Path> localDirectories() {
        return Arrays.stream(SparkEnv.get().blockManager().diskBlockManager().localDirs())
                .map(File::toPath)
                .toList();
    }

    /** Whether {@code spark.io.encryption.enabled} is set. */
    boolean encryptsDisk() {
        return SparkEnv.get().serializerManager().encryptionEnabled();
    }

    void failIfKilled() {
        task.killTaskIfInterrupted();
    }

    void reportSpill(long bytes) {
        task.taskMetrics().incDiskBytesSpilled(bytes);
    }

    /** Sets what must stop using the memory before it goes back. */
    void onRelease(Runnable action) {
        onRelease = action;
    }

    /** Gives everything back. A second call does nothing. */
    void release() {
        Runnable action = onRelease;
        onRelease = () -> {};
        try {
            action.run();
        } finally {
            reservation.freeMemory(memory());
        }
    }

    private static final class Reservation extends MemoryConsumer {
        Reservation(TaskMemoryManager manager) {
            super(manager, manager.pageSizeBytes(), MemoryMode.ON_HEAP);
        }

        /** The engine spills within its budget, and has laid out its buffers for all of it. */
        @Override
        public long spill(long size, MemoryConsumer trigger) {
            return 0;
        }
    }
}
