package shop;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.reactor.OvcSort;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.IntFunction;
import reactor.core.publisher.Flux;

/**
 * Sorts more records, and then more beans, than the heap holds. The arguments say how it expects to be run:
 * {@code class-path} or {@code module-path}, and {@code platform} or {@code virtual} threads.
 */
public final class SortPastTheHeap {
    private static final int COUNT = 200_000;
    /** Prime to the count, so that its multiples visit every id once, out of order. */
    private static final long STRIDE = 123_457;

    record Order(int id, String note) {}

    static final class Customer {
        private int id;
        private String note;

        int getId() {
            return id;
        }

        static Customer of(int id) {
            Customer customer = new Customer();
            customer.id = id;
            customer.note = note(id);
            return customer;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Customer that && id == that.id && Objects.equals(note, that.note);
        }

        @Override
        public int hashCode() {
            return id;
        }
    }

    public static void main(String[] args) {
        String path = OvcSort.class.getModule().isNamed() ? "module-path" : "class-path";
        check(path.equals(args[0]), "The library is on the " + path);
        String threads = args[1];

        SortOptions defaults = SortOptions.defaults();
        SortStats records = sort(id -> new Order(id, note(id)), Order::id, defaults, threads);
        SortStats beans = sort(Customer::of, Customer::getId, defaults, threads);
        SortStats compressed = sort(Customer::of, Customer::getId, defaults.compressed(true), threads);

        long heap = Runtime.getRuntime().maxMemory();
        check(records.peakSpillBytes() > heap, "The records spilled less than the heap holds: " + records);
        check(beans.peakSpillBytes() > heap, "The beans spilled less than the heap holds: " + beans);
        check(compressed.spilledBytes() < beans.spilledBytes() / 2, "The spill was not compressed: " + compressed);
        System.out.printf(
                "JDK %d, %s, %s threads: records spilled %d MiB and beans %d MiB, from a heap of %d MiB%n",
                Runtime.version().feature(),
                path,
                threads,
                records.spilledBytes() >> 20,
                beans.spilledBytes() >> 20,
                heap >> 20);
    }

    private static <T> SortStats sort(
            IntFunction<T> element, Function<T, Integer> id, SortOptions options, String threads) {
        AtomicReference<SortStats> stats = new AtomicReference<>();
        AtomicInteger next = new AtomicInteger();
        Set<Thread> emitters = new HashSet<>();
        Flux.range(0, COUNT)
                .map(i -> element.apply((int) (i * STRIDE % COUNT)))
                .transform(OvcSort.by(id, options.onFinish(stats::set)))
                .doOnNext(sorted -> {
                    check(sorted.equals(element.apply(next.getAndIncrement())), "An element is wrong or out of place");
                    emitters.add(Thread.currentThread());
                })
                .blockLast();

        check(next.get() == COUNT, "Only " + next + " elements came out");
        check(stats.get().runs() > 1, "The sort did not merge runs: " + stats);
        emitters.remove(Thread.currentThread());
        check(!emitters.isEmpty(), "The sort used no thread of Reactor's");
        for (Thread emitter : emitters) {
            check(kindOf(emitter).equals(threads), emitter + " is not a " + threads + " thread");
        }
        return stats.get();
    }

    private static String note(int id) {
        return Integer.toString(1_000_000 + id).repeat(30);
    }

    /** This is compiled for Java 17, which has no {@code isVirtual}. */
    private static String kindOf(Thread thread) {
        try {
            return (boolean) Thread.class.getMethod("isVirtual").invoke(thread) ? "virtual" : "platform";
        } catch (ReflectiveOperationException absent) {
            return "platform";
        }
    }

    private static void check(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
