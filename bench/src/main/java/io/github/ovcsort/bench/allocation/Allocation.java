package io.github.ovcsort.bench.allocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.github.ovcsort.KeyType;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.bench.binary.BinarySort;
import io.github.ovcsort.bench.harness.Counts;
import io.github.ovcsort.bench.lines.Input;
import io.github.ovcsort.bench.lines.LineShape;
import io.github.ovcsort.bench.records.Order;
import io.github.ovcsort.reactor.OvcSort;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import reactor.core.publisher.Flux;

/** Counts what the operator allocates at 64 MiB, less the elements that its source makes. */
public enum Allocation {
    STRINGS,
    BYTE_ARRAYS,
    ORDERS;

    private static final int SAMPLE = 200_000;

    /** Objects are put here so that the compiler cannot do away with them. */
    private static final Object[] KEPT = new Object[2];

    /**
     * A kind of element.
     *
     * @param keyObject gives what the key's functions must allocate
     * @param order checks the result without allocating
     */
    private record Kind<T>(IntFunction<T> make, SortKey<T> key, Function<T, Object> keyObject, Comparator<T> order) {}

    public static void main(String[] args) {
        measure(valueOf(args[0]).kind(), Integer.parseInt(args[1]));
    }

    private Kind<?> kind() {
        SplittableRandom random = new SplittableRandom(1);
        byte[] buffer = new byte[Input.LENGTH];
        return switch (this) {
            case STRINGS ->
                new Kind<String>(
                        number -> {
                            LineShape.RANDOM.fill(buffer, number, random);
                            return new String(buffer, 0, Input.LENGTH - 1, ISO_8859_1);
                        },
                        SortKey.asc(line -> line),
                        line -> line,
                        Comparator.naturalOrder());
            case BYTE_ARRAYS ->
                new Kind<byte[]>(
                        number -> {
                            random.nextBytes(buffer);
                            return buffer.clone();
                        },
                        SortKey.asc(BinarySort::keyOf, KeyType.bytes()),
                        BinarySort::keyOf,
                        Arrays::compareUnsigned);
            case ORDERS -> new Kind<Order>(Order::numbered, Order.KEY, Order::id, Order.ORDER);
        };
    }

    private static <T> void measure(Kind<T> kind, int records) {
        T any = kind.make().apply(0);
        double element = sizeOf(kind.make());
        double key = sizeOf(number -> kind.keyObject().apply(any));
        Flux<T> sorted = Flux.fromStream(IntStream.range(0, records).mapToObj(kind.make()))
                .transform(OvcSort.by(kind.key(), SortOptions.defaults().memory("64MiB")));

        Meter meter = new Meter();
        long count = sorted.scan((previous, next) -> inOrder(kind.order(), previous, next))
                .count()
                .blockOptional()
                .orElseThrow();
        meter.report(records, element);

        if (count != records) {
            throw new IllegalStateException(count + " elements came out, and " + records + " went in.");
        }
        Counts.report("Element", element);
        Counts.report("Key", key);
    }

    private static double sizeOf(IntFunction<?> make) {
        Meter meter = new Meter();
        for (int number = 0; number < SAMPLE; number++) {
            KEPT[number % KEPT.length] = make.apply(number);
        }
        return Math.rint(meter.bytesEach(SAMPLE));
    }

    private static <T> T inOrder(Comparator<T> order, T previous, T next) {
        if (order.compare(previous, next) >= 0) {
            throw new IllegalStateException("The elements came out of order.");
        }
        return next;
    }
}
