package io.github.ovcsort.bench.records;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.records.Method.Sorter;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** Times one {@link Method} at one {@link Scale}, from subscribing until the last element is out. */
public final class RecordSort {
    /** How a size is measured. */
    public enum Scale {
        /** Many sorts of a few elements, with the default options. */
        TINY,
        /** A few sorts from list to list, with a budget that holds everything. A spill is a failure. */
        IN_MEMORY,
        /** One sort at a budget of 64 MiB. Elements are made as they are requested and checked as they come out. */
        LARGE
    }

    private RecordSort() {}

    public static void main(String[] args) {
        Method method = Method.valueOf(args[0]);
        int count = Integer.parseInt(args[2]);
        switch (Scale.valueOf(args[1])) {
            // Enough different inputs that the processor cannot learn their branches.
            case TINY -> timeLists(method.sorter(SortOptions.defaults()), count, 500, 100_000);
            case IN_MEMORY -> timeInMemory(method, count);
            case LARGE -> timeStream(method.sorter(SortOptions.defaults().memory("64MiB")), count);
        }
    }

    private static void timeInMemory(Method method, int count) {
        AtomicLong spilled = new AtomicLong();
        SortOptions options =
                SortOptions.defaults().memory("512MiB").onFinish(stats -> spilled.addAndGet(stats.spilledBytes()));
        timeLists(method.sorter(options), count, 1, 2);
        if (spilled.get() > 0) {
            throw new IllegalStateException("It spilled " + spilled + " bytes.");
        }
    }

    private record Input<T>(List<T> elements, long sumOfDigests) {}

    private record Output<T>(Input<T> input, List<T> elements) {}

    private static <T> void timeLists(Sorter<T> sorter, int count, int differentInputs, int repeats) {
        List<Input<T>> inputs = IntStream.range(0, differentInputs)
                .mapToObj(input -> input(sorter, input * count, count))
                .toList();
        Stopwatch.reportWarm(
                repeats, repeat -> sort(sorter, inputs.get(repeat % differentInputs)), output -> check(sorter, output));
    }

    private static <T> Input<T> input(Sorter<T> sorter, int first, int count) {
        List<T> elements = IntStream.range(first, first + count)
                .mapToObj(Order::numbered)
                .map(sorter.fromOrder())
                .toList();
        return new Input<>(elements, OrderCheck.sumOfDigests(first, count));
    }

    private static <T> Output<T> sort(Sorter<T> sorter, Input<T> input) {
        Flux<T> sorted = Flux.fromIterable(input.elements()).transform(sorter.sort());
        return new Output<>(input, sorted.collectList().blockOptional().orElseThrow());
    }

    private static <T> void check(Sorter<T> sorter, Output<T> output) {
        OrderCheck check = new OrderCheck();
        output.elements().stream().map(sorter.toOrder()).forEach(check);
        check.requireSum(output.input().sumOfDigests());
    }

    private static <T> void timeStream(Sorter<T> sorter, int count) {
        OrderCheck check = new OrderCheck();
        Flux<T> source = Flux.range(0, count).map(number -> sorter.fromOrder().apply(Order.numbered(number)));

        long start = System.nanoTime();
        source.transform(sorter.sort())
                .doOnNext(element -> check.accept(sorter.toOrder().apply(element)))
                .blockLast();
        long nanos = System.nanoTime() - start;

        check.requireSum(OrderCheck.sumOfDigests(0, count));
        Stopwatch.report((double) nanos);
    }
}
