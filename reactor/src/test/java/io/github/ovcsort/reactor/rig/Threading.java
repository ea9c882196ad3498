package io.github.ovcsort.reactor.rig;

import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.reactor.OvcSort;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The ways to give a sort its threads. */
public enum Threading {
    ELASTIC,
    ONE_TASK,
    ONE_THREAD,
    IMMEDIATE;

    private static final Scheduler SINGLE = Schedulers.newBoundedElastic(1, Integer.MAX_VALUE, "one-thread", 60, true);

    public <T> OvcSort<T> sort(SortKey<? super T> key, SortOptions options) {
        return switch (this) {
            case ELASTIC -> OvcSort.by(key, options);
            case ONE_TASK -> OvcSort.by(key, options.parallelism(1));
            case ONE_THREAD -> OvcSort.<T>by(key, options).scheduler(SINGLE);
            case IMMEDIATE -> OvcSort.<T>by(key, options).scheduler(Schedulers.immediate());
        };
    }

    public OvcSort<Item> sort(SortOptions options) {
        return sort(SortKey.asc(Item::key), options);
    }

    /** Every workload with every threading, as a test's arguments. */
    public static Stream<Arguments> withEveryWorkload() {
        return Stream.of(Workload.values())
                .flatMap(workload -> Stream.of(values()).map(threading -> arguments(workload, threading)));
    }
}
