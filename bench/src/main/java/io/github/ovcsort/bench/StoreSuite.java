package io.github.ovcsort.bench;

import io.github.ovcsort.bench.harness.Contender;
import io.github.ovcsort.bench.harness.Jvm;
import io.github.ovcsort.bench.harness.Race;
import io.github.ovcsort.bench.harness.Workspace;
import io.github.ovcsort.bench.store.Buffering;
import io.github.ovcsort.bench.store.Joining;
import io.github.ovcsort.bench.store.Storing;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The store, the join of unsorted inputs and the buffer, on the orders of {@link RecordsSuite}. The budget is 64 MiB in a heap
 * of 128 MiB. Making the records is on the clock, but in the buffer's shapes.
 *
 * <ul>
 *   <li>{@code build}: a store, beside a {@code sort} whose result is only counted.
 *   <li>{@code page} and {@code get}: 50 orders from a random place, and one by its whole key. The time is the mean of 20,000
 *       in a row, after as many to warm up, with the file in the page cache. {@code tenth} has a tenth of the records.
 *   <li>{@code join-all} and {@code join-tenth}: nine orders for each customer, of which all or a tenth have a match.
 *       {@code two-sorts} gives its sorts 48 and 16 MiB, and joins them with {@code SortedFlux.join}.
 *   <li>{@code buffer} and {@code buffer-threads}: a reader that keeps up, on the source's thread or behind a
 *       {@code publishOn}, beside {@code onBackpressureBuffer}. The time is the mean of two passes, after two to warm up.
 * </ul>
 */
final class StoreSuite implements Suite {
    private static final Jvm SMALL = Jvm.withHeap("128m");

    @Override
    public List<Race> races(Workspace workspace) {
        int records = workspace.records();
        List<Race> races = new ArrayList<>();
        races.add(race("build", records, by("ovc", Storing.BUILD, records), by("sort", Storing.SORT, records)));
        races.add(race("page", records, by("ovc", Storing.PAGE, records), by("tenth", Storing.PAGE, records / 10)));
        races.add(race("get", records, by("ovc", Storing.GET, records), by("tenth", Storing.GET, records / 10)));
        for (int oneIn : List.of(1, 10)) {
            races.add(race(
                    oneIn == 1 ? "join-all" : "join-tenth",
                    records,
                    by("ovc", Joining.ONE_CALL, records, oneIn),
                    by("two-sorts", Joining.TWO_SORTS, records, oneIn)));
        }
        for (boolean threads : List.of(false, true)) {
            races.add(race(
                    threads ? "buffer-threads" : "buffer",
                    records,
                    by("ovc", Buffering.SPILL, records, threads),
                    by("reactor", Buffering.BUFFER, records, threads)));
        }
        return races;
    }

    private static Contender by(String name, Enum<?> work, Object... arguments) {
        Object[] all = Stream.concat(Stream.of(work), Stream.of(arguments)).toArray();
        return Contender.selfTimed(name, SMALL.command(work.getDeclaringClass(), all));
    }

    private static Race race(String shape, int records, Contender... contenders) {
        return new Race("store", shape, records, List.of(contenders));
    }
}
