package io.github.ovcsort;

import io.github.ovcsort.internal.codec.UserCodec;
import java.util.Objects;
import java.util.function.Function;

/**
 * Turns values into bytes or stand-ins and back, for a type that the built-in codec refuses or that has a format of its own.
 *
 * <pre>{@code
 * Codec<Trade> trades = Codec.of(Trade::toByteArray, Trade::parseFrom);
 * Codec<Order> orders = Codec.via(OrderRow::of, OrderRow::toOrder);
 * }</pre>
 *
 * <p>Both functions may run on any thread, several calls at a time, and must not block. Neither is given null, and
 * neither may return it. An unchecked exception from one of them ends the sort as it is; a checked one ends it as the
 * cause of a {@link io.github.ovcsort.error.SortException}.
 *
 * <p>They may run more than once for a value. A codec given to {@link SortOptions#codec} covers subtypes, and that of the
 * nearest supertype wins. One for a concrete class is tried on the first value of each subclass, which is refused if it
 * comes back as another class; a generated proxy counts as the class that it stands for. One for {@code Long} does not apply
 * to a {@code long}. The sort trusts a record's constructor not to change such a value in place.
 *
 * <h2>The built-in codec</h2>
 *
 * <p>It keeps a number's class, scale and bits, every UTF-16 unit of a text, and a time's nanoseconds, offset and zone. A
 * value that an element holds twice is copied twice, and counts twice towards its size. Records name classes by their
 * numbers in a table on the heap, so a spill file cannot make the sort load a class. On Spark that table crosses the
 * shuffle, and is trusted as Spark's own data is.
 *
 * <p>It adds up the heap that each value takes, so decoded elements count against the budget by what they are. For a
 * value with a codec of its own that is measured on a sample: the first 64 values, and then every 64th.
 *
 * <p><b>Records.</b> The constructor also runs when the element arrives, to show that a second pass changes nothing, so
 * it should have no side effects. If the record holds something mutable, such as an {@code ArrayList}, that check decodes
 * a whole copy; {@code List.of} avoids the cost. A constructor that reads the clock may pass on arrival, and fail the sort
 * as the element leaves.
 *
 * <p><b>Beans.</b> A transient field that cannot be copied is refused, never dropped. An instance that its class keeps
 * in a {@code static final} field comes back as itself. A constant that another class keeps, or a marker made with
 * {@code new Object()}, is copied like any other value, unless it goes by reference. Beans need the JDK's module
 * {@code jdk.unsupported}.
 *
 * <p><b>Collections.</b> A {@code HashMap} or {@code HashSet} keeps its order, unless its keys hash by identity, collide
 * heavily, or lie in a table that is unusually full or empty. The order of {@code Set.of}, {@code Map.of},
 * {@code ConcurrentHashMap} and {@code Hashtable} may change. An unmodifiable or synchronized wrapper comes back around a
 * copy. A sorted collection shares the original's comparator. A set or map from outside the JDK is copied as a bean if
 * its only field is another one.
 *
 * <p><b>Other libraries.</b> A {@code JsonNode} keeps the kind of each number and the order of properties, and gets the
 * default node factory. Avro's arrays of primitives come back as its general array. A Kotlin property that is
 * {@code by lazy} is computed when the element arrives, and the results of {@code buildList} and its like come back as
 * unmodifiable collections of the JDK. The headers of a Spring {@code Message} come back unmodifiable.
 *
 * @param <T> the type of the values
 */
@SuppressWarnings("UnusedTypeParameter") // It ties a codec to its values wherever one is passed.
public final class Codec<T> {
    final UserCodec functions;

    private Codec(UserCodec functions) {
        this.functions = functions;
    }

    /** A codec made of two functions. The sort trusts that {@code decoder} undoes {@code encoder}. */
    @SuppressWarnings("unchecked") // The engine gives a codec only values of the type that it was passed for.
    public static <T> Codec<T> of(Encoder<? super T> encoder, Decoder<? extends T> decoder) {
        Objects.requireNonNull(encoder, "encoder");
        Objects.requireNonNull(decoder, "decoder");
        return new Codec<>(
                new UserCodec(value -> encoder.encode((T) value), bytes -> decoder.decode((byte[]) bytes), false));
    }

    /**
     * A codec that stores a value as a stand-in, such as a record of its data, which is copied like any other value. The
     * sort trusts that {@code fromStandIn} undoes {@code toStandIn}.
     */
    @SuppressWarnings("unchecked") // As above, and the copy of a stand-in is an S too.
    public static <T, S> Codec<T> via(Function<T, S> toStandIn, Function<S, T> fromStandIn) {
        Objects.requireNonNull(toStandIn, "toStandIn");
        Objects.requireNonNull(fromStandIn, "fromStandIn");
        return new Codec<>(
                new UserCodec(value -> toStandIn.apply((T) value), standIn -> fromStandIn.apply((S) standIn), true));
    }

    /**
     * The way from a value to bytes.
     *
     * @param <T> the type of the values
     */
    @FunctionalInterface
    public interface Encoder<T> {
        /** Returns the value's bytes, which may be none. The sort copies them and leaves the array alone. */
        byte[] encode(T value) throws Exception;
    }

    /**
     * The way from bytes to a value.
     *
     * @param <T> the type of the values
     */
    @FunctionalInterface
    public interface Decoder<T> {
        /** Rebuilds a value from exactly the bytes that were encoded. The array is the decoder's to keep. */
        T decode(byte[] bytes) throws Exception;
    }
}
