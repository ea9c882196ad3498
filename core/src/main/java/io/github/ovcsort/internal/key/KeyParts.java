package io.github.ovcsort.internal.key;

import io.github.ovcsort.error.UnsupportedTypeException;
import io.github.ovcsort.internal.codec.value.Access;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes apart a key that is a record, a list or a tuple, and orders such keys part by part. */
final class KeyParts {
    private static final ClassValue<List<Method>> ACCESSORS =
            Access.perClass(type -> Arrays.stream(type.getRecordComponents())
                    .map(component -> open(component.getAccessor()))
                    .toList());

    /** The compiler makes both methods final, and that is all that tells them from those that a user writes. */
    private static final ClassValue<Boolean> OWN_EQUALS = Access.perClass(type -> Arrays.stream(type.getMethods())
            .filter(method -> method.getName().equals("hashCode")
                    ? method.getParameterCount() == 0
                    : method.getName().equals("equals")
                            && List.of(method.getParameterTypes()).equals(List.of(Object.class)))
            .anyMatch(method -> !Modifier.isFinal(method.getModifiers())));

    private KeyParts() {}

    /** Whether this is a record whose parts may not say which others it equals. */
    static boolean hasOwnEquals(Object value) {
        return value instanceof Record && OWN_EQUALS.get(value.getClass());
    }

    /** Reactor's tuples are known by name, since this module does not depend on Reactor. */
    static boolean hasParts(Object value) {
        return value instanceof Record
                || value instanceof List<?>
                || (value instanceof Iterable<?> && value.getClass().getName().startsWith("reactor.util.function."));
    }

    static Iterable<?> of(Object value) {
        if (!(value instanceof Record)) {
            return (Iterable<?>) value;
        }
        List<Method> accessors = ACCESSORS.get(value.getClass());
        List<@Nullable Object> parts = new ArrayList<>(accessors.size());
        for (Method accessor : accessors) {
            parts.add(Access.call(accessor, value));
        }
        return parts;
    }

    private static Method open(Method accessor) {
        if (!accessor.trySetAccessible()) {
            Class<?> type = accessor.getDeclaringClass();
            throw new UnsupportedTypeException("The parts of the key " + type.getTypeName()
                    + " cannot be read. Open the package " + type.getPackageName()
                    + " to the module io.github.ovcsort, or return the parts as a List.");
        }
        return accessor;
    }

    /** Nulls come last, a value that is {@code Comparable} decides for itself, and fewer parts come first. */
    static int compare(@Nullable Object a, @Nullable Object b) {
        if (a == null || b == null) {
            return Boolean.compare(a == null, b == null);
        }
        if (a instanceof Comparable<?>) {
            return KeyOrder.NATURAL.compare(a, b);
        }
        if (a instanceof byte[]) {
            return KeyOrder.BYTES.compare(a, b);
        }
        if (!hasParts(a) || !hasParts(b)) {
            throw unordered((hasParts(a) ? b : a).getClass());
        }
        Iterator<?> left = of(a).iterator();
        Iterator<?> right = of(b).iterator();
        while (left.hasNext() && right.hasNext()) {
            int order = compare(left.next(), right.next());
            if (order != 0) {
                return order;
            }
        }
        return Boolean.compare(left.hasNext(), right.hasNext());
    }

    static UnsupportedTypeException unordered(Class<?> type) {
        return new UnsupportedTypeException("The key has a " + type.getTypeName()
                + ", which has no order. Have the key function return a Comparable, or a record, a list or a tuple"
                + " of such.");
    }
}
