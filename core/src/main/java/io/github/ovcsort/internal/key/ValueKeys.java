package io.github.ovcsort.internal.key;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Writes keys that are one value, which may have parts. The bytes keep the rules of a {@link KeyEncoder}'s, so further
 * columns can follow. Any number of threads may use it.
 *
 * <pre>
 * value = FF                   null
 *       | scalar               in its {@link KeyForm}
 *       | (02 value)* 01       a record, a list or a tuple
 *       | 80                   a value with no byte form. The key stops here.
 *       | 00 value             a value of another class than the first in its place, if keys need no order
 * </pre>
 */
public final class ValueKeys {
    /** How much of a key its bytes say. */
    public enum Written {
        /** {@link #decode} gives the key back. */
        EXACTLY,
        /** Keys with equal bytes are equal. */
        IN_ORDER,
        /** Keys with equal bytes still have to be compared. */
        IN_PART
    }

    private static final int OTHER = 0x00;
    private static final int END = 0x01;
    private static final int PART = 0x02;
    private static final int STOP = 0x80;
    private static final int NULL = 0xFF;
    private static final int MAX_DEPTH = 200;

    private final boolean needsOrder;
    private final Place root = new Place(0);
    private volatile boolean hasTail;

    private ValueKeys(boolean needsOrder) {
        this.needsOrder = needsOrder;
    }

    /** For keys that are to be sorted. */
    public static ValueKeys ordered() {
        return new ValueKeys(true);
    }

    /**
     * For keys that are only told apart, and may be of any mix of classes. A value without an order stops the key, and so
     * does a record with an {@code equals} of its own.
     */
    public static ValueKeys unordered() {
        return new ValueKeys(false);
    }

    /** Appends a key, or refuses one with a value that has no order, or not that of the earlier ones in its place. */
    public Written encode(@Nullable Object key, ByteSink sink) {
        return root.write(key, sink);
    }

    /** Rebuilds a key that was written {@link Written#EXACTLY}. */
    public @Nullable Object decode(byte[] bytes, int from, int to) {
        if ((bytes[from] & 0xFF) == NULL) {
            return null;
        }
        KeyForm<?> form = Objects.requireNonNull(root.shape).form();
        return Objects.requireNonNull(form).read(bytes, from, to);
    }

    /** Whether any key has been written in part. It turns true before the first is. */
    public boolean hasTail() {
        return hasTail;
    }

    /** The order that the bytes have. */
    public static int compare(@Nullable Object a, @Nullable Object b) {
        return KeyParts.compare(a, b);
    }

    /**
     * What the first value in a place says of all the others.
     *
     * @param form null for values with parts
     */
    private record Shape(Class<?> type, @Nullable KeyForm<?> form) {
        boolean fits(Object value) {
            return form == null ? type.isInstance(value) : form.isNone() || form.fits(value);
        }

        boolean isFormless() {
            return form != null && form.isNone();
        }
    }

    /** The whole key, or one position among the parts of another place. */
    private final class Place {
        private static final int FIRST_PART = 0;
        private static final int NEXT_PART = 1;
        private static final int OTHER_CLASS = 2;

        private final int depth;
        private volatile @Nullable Shape shape;
        private final AtomicReferenceArray<@Nullable Place> neighbours = new AtomicReferenceArray<>(3);

        Place(int depth) {
            this.depth = depth;
        }

        Written write(@Nullable Object value, ByteSink sink) {
            if (value == null) {
                sink.writeByte(NULL);
                return Written.EXACTLY;
            }
            Shape known = shape;
            known = known == null ? learn(value) : known;
            if (!needsOrder && !belongs(value, known)) {
                sink.writeByte(OTHER);
                return neighbour(OTHER_CLASS).write(value, sink);
            }
            if (needsOrder && !known.fits(value)) {
                throw new UnsupportedTypeException("The key has a "
                        + value.getClass().getTypeName()
                        + " among values of " + known.type().getTypeName() + ", and the two do not share an order."
                        + " Convert them to one class in the key function.");
            }
            KeyForm<?> form = known.form();
            if (form == null) {
                return writeParts(value, sink);
            }
            if (form.isNone()) {
                sink.writeByte(STOP);
                return Written.IN_PART;
            }
            form.write(value, sink);
            return form.rebuilds(value) ? Written.EXACTLY : Written.IN_ORDER;
        }

        /** Values without a form share one place, since those of two classes may be equal, as sets are. */
        private boolean belongs(Object value, Shape known) {
            return known.isFormless()
                    ? value.getClass() == known.type() || shapeOf(value).isFormless()
                    : known.fits(value);
        }

        private Written writeParts(Object value, ByteSink sink) {
            Place place = null;
            for (Object part : KeyParts.of(value)) {
                place = place == null ? neighbour(FIRST_PART) : place.neighbour(NEXT_PART);
                sink.writeByte(PART);
                if (place.write(part, sink) == Written.IN_PART) {
                    return Written.IN_PART;
                }
            }
            sink.writeByte(END);
            return Written.IN_ORDER;
        }

        private synchronized Shape learn(Object value) {
            Shape known = shape;
            if (known == null) {
                known = shapeOf(value);
                shape = known;
            }
            return known;
        }

        private Shape shapeOf(Object value) {
            Class<?> type = value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
            boolean comparable = value instanceof Comparable<?>;
            if (KeyParts.hasParts(value) && !(needsOrder ? comparable : KeyParts.hasOwnEquals(value))) {
                return new Shape(value instanceof List<?> ? List.class : type, null);
            }
            if (value instanceof byte[]) {
                return new Shape(type, BinaryForm.FORM);
            }
            if (!comparable && needsOrder) {
                throw KeyParts.unordered(type);
            }
            KeyForm<?> form = NaturalForms.of(type);
            if (form.isNone()) {
                hasTail = true;
            }
            return new Shape(type, form);
        }

        private Place neighbour(int which) {
            if (neighbours.get(which) == null) {
                if (which == FIRST_PART && depth == MAX_DEPTH) {
                    throw new UnsupportedTypeException("The key has parts deeper than the limit of " + MAX_DEPTH
                            + " levels, or holds itself. Have the key function return a flatter value.");
                }
                neighbours.compareAndSet(which, null, new Place(which == FIRST_PART ? depth + 1 : depth));
            }
            return Objects.requireNonNull(neighbours.get(which));
        }
    }
}
