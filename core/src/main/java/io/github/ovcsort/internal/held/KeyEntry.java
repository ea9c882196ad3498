package io.github.ovcsort.internal.held;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.ByteSource;
import io.github.ovcsort.internal.bytes.Bytes;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.codec.ElementCodec;
import io.github.ovcsort.internal.config.SortConfig;
import io.github.ovcsort.internal.index.KeyHash;
import io.github.ovcsort.internal.key.KeyEncoder;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.key.ValueKeys;
import io.github.ovcsort.internal.records.RecordLimit;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The key and the time of one element after another, as an entry of a {@link KeyLog}.
 *
 * <pre>
 * entry = time keyLength:varint key (copyLength:int32 copy)?
 * </pre>
 *
 * <p>A key whose bytes do not say all has an encoded copy, and is told from others by {@code equals}.
 *
 * @param <T> the type of the elements
 */
public final class KeyEntry<T> {
    private static final String SUBJECT = "A key of distinctWithin";
    private static final int KEPT_BUFFER = 16 * Sizes.KIB;

    /** Appends an element's key, and returns that if its bytes do not say all. */
    private interface KeyWriter<T> {
        @Nullable
        Object write(T element, ByteSink sink);
    }

    private final KeyWriter<T> keys;
    private final RecordLimit limit;
    private final Records<Object> copies;
    private final long seed = ThreadLocalRandom.current().nextLong();

    final ByteSink bytes;
    private final ByteSink key;
    private @Nullable Object formless;

    private KeyEntry(KeyWriter<T> keys, SortConfig settings) {
        this.keys = keys;
        this.limit = settings.recordLimit();
        this.copies = new Records<>(ElementCodec.builtIn(settings.codecs(), settings.memory()), settings, SUBJECT);
        this.bytes = limit.newSink();
        this.key = limit.newSink();
    }

    public static <T> KeyEntry<T> of(Function<? super T, ?> function, SortConfig settings) {
        ValueKeys values = ValueKeys.unordered();
        return new KeyEntry<>(
                (element, sink) -> {
                    Object key = function.apply(element);
                    return values.encode(key, sink) == ValueKeys.Written.IN_PART ? key : null;
                },
                settings);
    }

    public static <T> KeyEntry<T> of(KeySpec<? super T> spec, SortConfig settings) {
        KeyEncoder<? super T> encoder = spec.newEncoder();
        return new KeyEntry<>(
                (element, sink) -> {
                    encoder.encode(element, sink);
                    if (encoder.hasTail()) {
                        throw new UnsupportedTypeException("The key " + spec + " has a column that only a comparator"
                                + " or compareTo can tell apart, and distinctWithin needs to hash it. Pass a key"
                                + " function, whose values are told apart by equals.");
                    }
                    return null;
                },
                settings);
    }

    /** Becomes the entry of an element, and returns the hash of its key. */
    int load(T element, Instant time) {
        key.setSize(0);
        bytes.setSize(0);
        if (bytes.room() > KEPT_BUFFER) {
            key.trimTo(0);
            bytes.trimTo(0);
            copies.trim();
        }
        try {
            formless = keys.write(element, key);
            Times.write(time, bytes);
            bytes.writeVarLong(key.size());
            bytes.write(key.array(), 0, key.size());
        } catch (ByteSink.Overflow overflow) {
            throw limit.overflowed(SUBJECT, overflow.needed());
        }
        requireWithinLimit();
        if (formless == null) {
            return KeyHash.hash(seed, key.array(), 0, key.size());
        }
        appendCopy(formless);
        return KeyHash.hash(seed + formless.hashCode(), key.array(), 0, key.size());
    }

    private void appendCopy(Object value) {
        ByteSink copy = copies.encodeEqual(value, "have the key function return a record or a list of its parts");
        bytes.writeInt(copy.size());
        bytes.write(copy.array(), 0, copy.size());
        requireWithinLimit();
    }

    private void requireWithinLimit() {
        if (bytes.size() > limit.bytes()) {
            throw limit.tooLarge(SUBJECT + " takes ", bytes.size());
        }
    }

    /** The time of a stored entry if it has this key, or else null. */
    @Nullable
    Instant timeIfSameKey(ByteSource stored) {
        byte[] page = stored.array();
        int start = stored.skip(Times.BYTES);
        int length = (int) stored.readVarLong();
        int from = stored.skip(length);
        if (!Arrays.equals(page, from, from + length, key.array(), 0, key.size())) {
            return null;
        }
        if (formless != null) {
            int copyLength = stored.readInt();
            byte[] copy = Arrays.copyOfRange(page, stored.position(), stored.position() + copyLength + Bytes.SLACK);
            if (!formless.equals(copies.codec.decode(copy, 0, copyLength))) {
                return null;
            }
        }
        return Times.read(page, start);
    }
}
