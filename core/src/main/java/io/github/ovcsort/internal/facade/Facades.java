package io.github.ovcsort.internal.facade;

import io.github.ovcsort.ExternalSort;
import io.github.ovcsort.MemoryPool;
import io.github.ovcsort.SortKey;
import io.github.ovcsort.SortOptions;
import io.github.ovcsort.internal.engine.Settings;
import io.github.ovcsort.internal.engine.SortSpec;
import io.github.ovcsort.internal.key.KeySpec;
import io.github.ovcsort.internal.memory.Pool;
import java.lang.reflect.Field;

/**
 * Gives the internal value that a public class stands in front of. It reads the class's field, because an accessor or
 * a common superclass would put an internal type into the public API.
 */
public final class Facades {
    private static final Field SORT = field(ExternalSort.class, "spec");
    private static final Field KEY = field(SortKey.class, "spec");
    private static final Field OPTIONS = field(SortOptions.class, "settings");
    private static final Field POOL = field(MemoryPool.class, "pool");

    private Facades() {}

    @SuppressWarnings("unchecked") // As the field is declared.
    public static <T> SortSpec<T> unwrap(ExternalSort<T> sort) {
        return (SortSpec<T>) read(SORT, sort);
    }

    @SuppressWarnings("unchecked") // As the field is declared.
    public static <T> KeySpec<T> unwrap(SortKey<T> key) {
        return (KeySpec<T>) read(KEY, key);
    }

    public static Settings unwrap(SortOptions options) {
        return (Settings) read(OPTIONS, options);
    }

    public static Pool unwrap(MemoryPool pool) {
        return (Pool) read(POOL, pool);
    }

    private static Field field(Class<?> facade, String name) {
        try {
            Field field = facade.getDeclaredField(name);
            field.setAccessible(true);
            return field;
        } catch (NoSuchFieldException e) {
            throw new LinkageError(facade.getName() + " has no field " + name + ". Do not obfuscate the class.", e);
        }
    }

    private static Object read(Field field, Object facade) {
        try {
            return field.get(facade);
        } catch (IllegalAccessException e) {
            throw new LinkageError(field + " cannot be read.", e);
        }
    }
}
