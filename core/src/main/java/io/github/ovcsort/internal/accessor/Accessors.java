package io.github.ovcsort.internal.accessor;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** For each public class that stands in front of an internal value, the function that gives that value. */
public final class Accessors {
    private static final Map<Class<?>, Function<Object, ?>> BY_CLASS = new ConcurrentHashMap<>();

    private Accessors() {}

    /** A class calls this as it loads, and so before it has an instance. */
    public static <F> void register(Class<F> facade, Function<F, ?> accessor) {
        BY_CLASS.put(facade, instance -> accessor.apply(facade.cast(instance)));
    }

    public static boolean has(Object facade) {
        return accessorOf(facade.getClass()) != null;
    }

    public static Object valueOf(Object facade) {
        return Objects.requireNonNull(accessorOf(facade.getClass())).apply(facade);
    }

    private static @Nullable Function<Object, ?> accessorOf(@Nullable Class<?> type) {
        Function<Object, ?> own = type == null ? null : BY_CLASS.get(type);
        return own != null || type == null ? own : accessorOf(type.getSuperclass());
    }
}
