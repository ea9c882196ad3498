package io.github.ovcsort.reactor.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.reactor.SortedFlux;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.publisher.Flux;

/**
 * Deduplicates and reorders a day of event time with four bursts, and checks that heap, pool and disk return to their level
 * after each. The arguments are the events in a calm minute, those in a burst, and the pool, which both operators share.
 */
final class DayOfEvents {
    private static final int MINUTES = 24 * 60;
    private static final int BURST_EVERY = 6 * 60;
    private static final long YEAR_MILLIS = Duration.ofDays(365).toMillis();

    record Event(long id, Instant time, String body) {}

    record Level(long heap, long pool, long disk) {
        @Override
        public String toString() {
            return Sizes.format(heap) + " / " + Sizes.format(pool) + " / " + Sizes.format(disk);
        }
    }

    private DayOfEvents() {}

    public static void main(String[] args) throws IOException {
        int calm = Integer.parseInt(args[0]);
        int burst = Integer.parseInt(args[1]);
        MemoryPool pool = MemoryPool.of(Sizes.parse(args[2]));
        Path directory = Files.createTempDirectory("day-");
        AtomicLong spilled = new AtomicLong();
        SortOptions options = SortOptions.defaults()
                .memory(args[2])
                .pool(pool)
                .spillTo(directory)
                .onFinish(stats -> {
                    System.out.println(stats);
                    spilled.addAndGet(stats.spilledBytes());
                });
        List<Level> levels = new ArrayList<>();
        long start = System.nanoTime();

        long count = Flux.range(0, MINUTES)
                .concatMap(
                        minute -> {
                            // An hour before each burst, and at the end.
                            if (minute % BURST_EVERY == 59 || minute == MINUTES - 1) {
                                levels.add(level(pool, directory));
                            }
                            return minute(minute, minute % BURST_EVERY == 120 ? burst : calm);
                        },
                        0)
                .transform(SortedFlux.distinctWithin(Event::id, Event::time, Duration.ofMinutes(2))
                        .options(options))
                .transform(SortedFlux.reorderByTime(Event::time, Duration.ofMinutes(1))
                        .options(options))
                .scan((previous, next) -> {
                    if (next.time.isBefore(previous.time)) {
                        throw new AssertionError(next + " came after " + previous);
                    }
                    return next;
                })
                .count()
                .block();

        System.out.printf(
                "%,d events in %.1f s, %s spilled; heap / pool / disk before and after each burst: %s%n",
                count, (System.nanoTime() - start) / 1e9, Sizes.format(spilled.get()), levels);
        Files.delete(directory);
        assertThat(count).isEqualTo((MINUTES - 4L) * calm + 4L * burst);
        assertThat(spilled).hasPositiveValue();
        assertThat(levels).hasSize(5).allSatisfy(level -> {
            assertThat(level.heap).as("heap").isLessThan(levels.get(0).heap + 2 * Sizes.MIB);
            assertThat(level.pool).as("pool").isLessThanOrEqualTo(levels.get(0).pool + 512 * Sizes.KIB);
            assertThat(level.disk).as("disk").isLessThan(Sizes.MIB + 256L * Sizes.KIB);
        });
    }

    /** They are up to half a minute late, and every tenth comes twice. In a burst, a few are a year ahead. */
    private static Flux<Event> minute(int minute, int count) {
        SplittableRandom random = new SplittableRandom(minute);
        return Flux.range(0, count).flatMapIterable(n -> {
            long millis = 60_000L * minute
                    + 60_000L * n / count
                    - random.nextInt(30_000)
                    + (n % 50_000 == 9999 ? YEAR_MILLIS : 0);
            Event event = new Event((long) minute << Integer.SIZE | n, Instant.ofEpochMilli(millis), "x".repeat(200));
            return n % 10 == 0 ? List.of(event, event) : List.of(event);
        });
    }

    private static Level level(MemoryPool pool, Path directory) {
        System.gc();
        return new Level(
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed(),
                pool.usedBytes(),
                ChildJvm.openBytes(directory));
    }
}
