package io.github.ovcsort.bench.store;

import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.harness.Stopwatch;
import io.github.ovcsort.bench.records.Order;
import io.github.ovcsort.reactor.OvcSort;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Times a buffer whose reader keeps up. A spill is a failure. */
public enum Buffering {
    SPILL,
    BUFFER;

    /** Elements that are made beforehand, so that the time is the buffer's. */
    private static final List<Order> ORDERS =
            IntStream.range(0, 1024).mapToObj(Order::numbered).toList();

    /** How far the source may get ahead of a reader on another thread. */
    private static final int LEAD = 8192;

    /** The arguments are a constant, the number of orders, and whether the reader has a thread of its own. */
    public static void main(String[] args) {
        int count = Integer.parseInt(args[1]);
        Stopwatch.reportWarm(
                2,
                unused -> valueOf(args[0]).pass(count, Boolean.parseBoolean(args[2])),
                passed -> Storing.require(passed == count));
    }

    private long pass(int count, boolean onOwnThread) {
        AtomicLong read = new AtomicLong();
        Flux<Order> source = Flux.range(0, count).map(number -> {
            while (number % (LEAD / 8) == 0 && number - read.get() > LEAD) {
                Thread.onSpinWait();
            }
            return ORDERS.get(number % ORDERS.size());
        });
        SortOptions options =
                SortOptions.defaults().memory("64MiB").onFinish(stats -> Storing.require(stats.spilledBytes() == 0));
        Flux<Order> buffered =
                this == SPILL ? source.transform(OvcSort.onBackpressureSpill(options)) : source.onBackpressureBuffer();
        (onOwnThread ? buffered.publishOn(Schedulers.parallel()) : buffered)
                .doOnNext(order -> read.setRelease(read.getPlain() + 1))
                .blockLast();
        return read.get();
    }
}
