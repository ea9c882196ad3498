package io.github.ovcsort;

import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An element whose number shows whether a sort was stable. */
public record Item(String key, int number, String text) {
    public static List<Item> of(Mode mode, Shape shape, long seed) {
        Random random = new Random(seed);
        return of(mode, mode.records(), number -> shape.key(number, random));
    }

    public static List<Item> of(Mode mode, int count, IntFunction<String> key) {
        return IntStream.range(0, count)
                .mapToObj(number -> new Item(key.apply(number), number, mode.padding(number)))
                .toList();
    }

    @Override
    public String toString() {
        return key + "#" + number + "(" + text.length() + ")";
    }
}
