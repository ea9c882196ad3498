package io.github.ovcsort.bench.scaling;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.ovcsort.Codec;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.bench.harness.Counts;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.reactor.OvcSort;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** A spilling sort in which one stage sleeps where it would compute, so that eight tasks need no eight cores. */
public enum SleepingSort {
    ENCODER(32, 1),
    DECODER(32, 1),
    COMPARATOR(512, 1),
    COMPARATOR_4KB(64, 1),
    STORAGE(1, 5);

    /** The fewest elements that fill the smallest budget three times. */
    public static final int MIN_ELEMENTS = 2000;

    /** The budget is 32 MiB for so many bytes of elements, and scales with them. */
    private static final int FULL_BYTES = 100_000_000;

    private final int callsPerSleep;
    private final int millis;

    /** What each element carries. */
    private final String text;

    SleepingSort(int callsPerSleep, int millis) {
        this.callsPerSleep = callsPerSleep;
        this.millis = millis;
        this.text = "0123456789abcdef".repeat(name().endsWith("4KB") ? 249 : 24);
    }

    /** No two have the same key. */
    record Item(long key, String text) {
        static Item numbered(int number, String text) {
            long mixed = number * 0x9E3779B97F4A7C15L;
            return new Item((mixed ^ mixed >>> 32) * 0xBF58476D1CE4E5B9L, text);
        }

        byte[] encode() {
            return ByteBuffer.allocate(Long.BYTES + text.length())
                    .putLong(key)
                    .put(text.getBytes(ISO_8859_1))
                    .array();
        }

        static Item decode(byte[] bytes) {
            String text = new String(bytes, Long.BYTES, bytes.length - Long.BYTES, ISO_8859_1);
            return new Item(ByteBuffer.wrap(bytes).getLong(), text);
        }
    }

    /** How many of its elements take as much as so many of 400 bytes. */
    public int elements(int small) {
        return small * 400 / (text.length() + 16);
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public static void main(String[] args) throws ReflectiveOperationException {
        valueOf(args[0]).time(Integer.parseInt(args[1]), Integer.parseInt(args[2]));
    }

    private void time(int tasks, int count) throws ReflectiveOperationException {
        // Otherwise the JIT compiler takes more of the real cores than the sort does.
        sort(tasks, count, new Sleeper(callsPerSleep, 0));
        Sleeper sleeper = new Sleeper(callsPerSleep, millis);
        long nanos = sort(tasks, count, sleeper);
        Counts.report("Sleeps", (double) sleeper.sleeps());
        Stopwatch.report((double) nanos);
    }

    /** Sorts and checks, and returns the nanoseconds from subscribing to the last element. */
    private long sort(int tasks, int count, Sleeper sleeper) throws ReflectiveOperationException {
        CompletableFuture<SortStats> stats = new CompletableFuture<>();
        SortOptions options = SortOptions.defaults()
                .memory((32L << 20) * count * (text.length() + 16) / FULL_BYTES)
                .parallelism(tasks)
                .onFinish(stats::complete);
        OvcSort<Item> sort = OvcSort.by(key(sleeper), this == STORAGE ? SlowStorage.in(options, sleeper) : options);
        Check check = new Check();

        long start = System.nanoTime();
        Flux.range(0, count)
                .map(number -> Item.numbered(number, text))
                .transform(sort.codec(codec(sleeper)))
                .doOnNext(check)
                .blockLast();
        long nanos = System.nanoTime() - start;

        long sum = IntStream.range(0, count)
                .mapToLong(number -> Item.numbered(number, text).key())
                .sum();
        if (check.count != count || check.sum != sum || stats.join().spilledBytes() == 0) {
            throw new IllegalStateException("It gave the wrong elements, or did not spill: " + stats.join());
        }
        return nanos;
    }

    private SortKey<Item> key(Sleeper sleeper) {
        return this == COMPARATOR || this == COMPARATOR_4KB
                ? SortKey.comparing((a, b) -> {
                    sleeper.call();
                    return Long.compare(a.key(), b.key());
                })
                : SortKey.asc(Item::key);
    }

    private Codec<Item> codec(Sleeper sleeper) {
        return Codec.of(
                item -> {
                    if (this == ENCODER) {
                        sleeper.call();
                    }
                    return item.encode();
                },
                bytes -> {
                    if (this == DECODER) {
                        sleeper.call();
                    }
                    return Item.decode(bytes);
                });
    }

    private final class Check implements Consumer<Item> {
        private int count;
        private long sum;
        private long last;

        @Override
        public void accept(Item item) {
            if ((count > 0 && item.key() <= last) || !item.text().equals(text)) {
                throw new IllegalStateException("Element " + count + " is out of order or damaged.");
            }
            count++;
            sum += item.key();
            last = item.key();
        }
    }
}
