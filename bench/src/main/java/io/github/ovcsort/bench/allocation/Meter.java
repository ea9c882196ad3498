package io.github.ovcsort.bench.allocation;

import io.github.ovcsort.bench.harness.Counts;
import io.github.ovcsort.bench.harness.Stopwatch;
import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/** Counts the bytes that all the JVM's threads allocate on the heap from its making on, and times them. */
final class Meter {
    private final long startBytes = allocated();
    private final long startNanos = System.nanoTime();

    double bytesEach(long records) {
        return (double) (allocated() - startBytes) / (double) records;
    }

    /** Reports the time, and the bytes for each record beyond those that the source allocated. */
    void report(long records, double sourceBytesEach) {
        Stopwatch.report((double) (System.nanoTime() - startNanos));
        Counts.report("Bytes allocated", bytesEach(records) - sourceBytesEach);
    }

    /** Unlike a sum over the live threads, this takes in those that have ended. Java 17 has no method for it. */
    private static long allocated() {
        try {
            ObjectName threads = new ObjectName(ManagementFactory.THREAD_MXBEAN_NAME);
            return (Long) ManagementFactory.getPlatformMBeanServer().getAttribute(threads, "TotalThreadAllocatedBytes");
        } catch (JMException e) {
            throw new IllegalStateException("This JVM does not total its allocations. Use a newer OpenJDK.", e);
        }
    }
}
