package io.github.ovcsort.reactor.process;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.SortStats;
import io.github.ovcsort.reactor.JoinType;
import io.github.ovcsort.reactor.SortedFlux;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

/** An acknowledgement works the same after its element has spilled, with no option that names it. */
class SpilledHandlesTest {
    private static final Duration LONGER_THAN_THE_STREAM = Duration.ofDays(1);

    record Event(Instant time, AtomicLong acks) {}

    @SuppressWarnings("ArrayRecordComponent")
    record Message(Instant time, byte[] body, Runnable acknowledge) {}

    private final AtomicLong acks = new AtomicLong();
    private final AtomicReference<SortStats> stats = new AtomicReference<>();
    private final SortOptions options = SortOptions.defaults().memory("4MiB").onFinish(stats::set);

    private Flux<Event> events(int count) {
        return Flux.range(0, count).map(n -> new Event(Instant.ofEpochMilli(n), acks));
    }

    @Test
    void aMillionEventsThroughABacklogAcknowledgeOneCounter() {
        events(1_000_000)
                .transform(SortedFlux.reorderByTime(Event::time, LONGER_THAN_THE_STREAM)
                        .options(options))
                .doOnNext(event -> event.acks.incrementAndGet())
                .blockLast();

        assertThat(acks).hasValue(1_000_000);
        assertThat(stats.get().spilledBytes()).isPositive();
    }

    @Test
    void eachPassOverAJoinsSpilledGroupGivesTheSameCounter() {
        SortedFlux.join(
                        Flux.just(1, 2, 3),
                        SortKey.<Integer>asc(left -> 0),
                        events(100_000),
                        SortKey.<Event>asc(right -> 0),
                        JoinType.INNER,
                        options)
                .doOnNext(pair -> pair.right().acks.incrementAndGet())
                .blockLast();

        assertThat(acks).hasValue(300_000);
        assertThat(stats.get().spilledBytes()).isPositive();
    }

    @Test
    @Tag("slow")
    void bodiesThatOutgrowTheHeapSpillAndTheirLambdasStay() throws Exception {
        assertThat(ChildJvm.run("-Xmx256m", SpilledHandlesTest.class)).contains("acknowledged 20000");
    }

    /** Holds 400 MB of messages in the window, with no options set. */
    public static void main(String[] arguments) {
        Set<Integer> acknowledged = ConcurrentHashMap.newKeySet();
        Flux.range(0, 20_000)
                .map(n -> new Message(Instant.ofEpochMilli(n), new byte[20_000], () -> acknowledged.add(n)))
                .transform(SortedFlux.reorderByTime(Message::time, LONGER_THAN_THE_STREAM))
                .doOnNext(message -> message.acknowledge.run())
                .blockLast();
        System.out.println("acknowledged " + acknowledged.size());
    }
}
