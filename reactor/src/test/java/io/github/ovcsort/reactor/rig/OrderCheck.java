package io.github.ovcsort.reactor.rig;

import java.util.function.IntFunction;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Checks a result without keeping it: each item is one of the input's, and they ascend strictly, so none repeats. */
public final class OrderCheck {
    private OrderCheck() {}

    /** Counts the items, and fails at the first wrong one. A count that equals the input's proves the result right. */
    public static Mono<Long> count(Flux<Item> sorted, IntFunction<Item> input) {
        return sorted.scan((previous, item) -> {
                    if (Item.STABLE_ORDER.compare(previous, item) >= 0) {
                        throw new AssertionError(item + " came after " + previous);
                    }
                    return item;
                })
                .filter(item -> item.equals(input.apply(item.number())))
                .count();
    }
}
