package io.github.ovcsort.internal.codec.value;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What objects take on the heap. Figures are those of a JVM with compressed references, until they are multiplied by
 * {@link #SCALE}.
 */
public final class Heap {
    /** Without compressed references no object is more than twice as large. */
    public static final int SCALE = System.getProperty("java.vm.compressedOopsMode") == null ? 2 : 1;

    /** An array without its items: the header, and the most padding. */
    public static final int ARRAY = 24;

    /** A string without its characters. */
    public static final int STRING = 24 + ARRAY;

    /** A collection's table, wrapper and views, however few items it has. */
    public static final int COLLECTION = 192;

    /** A place in an array that grows by doubling. */
    public static final int ITEM = 8;

    /** A node of a hash table, a tree or a linked list, with its part of the table. */
    public static final int NODE = 64;

    /** So many objects are told apart without their identity hashes, which are slow to make. */
    private static final int SMALL_GRAPH = 32;

    /** Classes whose instances describe many values, and belong to none. */
    private static final Pattern SHARED = Pattern.compile(
            "com.google.protobuf.(Descriptors.*|MapField.*Converter|MapEntry.Metadata)|org.apache.avro.Schema.*");

    /** These hold only the JDK's objects, so on its classes they do not pin our class loader. */
    private static final ClassValue<Integer> SHALLOW = Access.perClass(Heap::addUpFields);

    private static final ClassValue<List<Field>> PARTS = Access.perClass(Heap::findParts);
    private static final ClassValue<Boolean> ENDS_WALK =
            Access.perClass(type -> SHARED.matcher(type.getName()).matches()
                    || Stream.of(Enum.class, Class.class, ClassLoader.class, Thread.class, AutoCloseable.class)
                            .anyMatch(shared -> shared.isAssignableFrom(type)));

    private Heap() {}

    /** An instance without what it refers to. */
    public static int shallow(Class<?> type) {
        return type.isArray() ? ARRAY : SHALLOW.get(type);
    }

    /** Measures a value that no codec looks into, by walking it. The walk ends once it has found {@code most} bytes. */
    public static long of(Object value, long most) {
        List<@Nullable Object> pending = new ArrayList<>(List.of(value));
        List<Object> first = new ArrayList<>();
        Set<Object> later = Collections.newSetFromMap(new IdentityHashMap<>(0));
        long bytes = 0;
        while (!pending.isEmpty() && bytes < most) {
            Object next = pending.remove(pending.size() - 1);
            if (next instanceof String text) {
                bytes += STRING + 2L * text.length();
            } else if (next != null
                    && !ENDS_WALK.get(next.getClass())
                    && Access.numberAmong(first, next) == 0
                    && (first.size() < SMALL_GRAPH ? first : later).add(next)) {
                bytes += visit(next, pending);
            }
        }
        return bytes;
    }

    /** Measures what a handle is unlikely to share with others: its text, its bytes and its fields of a generic type. */
    static long ofOwnData(Object handle, long most) {
        long bytes = 0;
        for (Field field : PARTS.get(handle.getClass())) {
            Object part = Access.get(field, handle);
            if (part instanceof String
                    || part instanceof byte[]
                    || (part != null && field.getGenericType() instanceof TypeVariable)) {
                bytes += of(part, most);
            }
        }
        return bytes;
    }

    private static long visit(Object value, List<@Nullable Object> pending) {
        Class<?> type = value.getClass();
        if (type.isArray()) {
            if (value instanceof Object[] items) {
                Collections.addAll(pending, items);
            }
            return ARRAY + (long) widthOf(type.getComponentType()) * Array.getLength(value);
        }
        Class<?> base = type;
        while (!Access.isJdk(base)) {
            base = base.getSuperclass();
        }
        if (Access.numberAmong(Access.constantsOf(type), value) > 0) {
            return 0;
        }
        PARTS.get(type).forEach(field -> pending.add(Access.get(field, value)));
        boolean hasHiddenParts = base != Object.class && !Modifier.isAbstract(base.getModifiers());
        return shallow(type) + (hasHiddenParts ? visitJdkParts(value, pending) : 0);
    }

    /** The JDK's fields are closed to us, so this goes by its interfaces. */
    private static long visitJdkParts(Object value, List<@Nullable Object> pending) {
        int before = pending.size();
        try {
            if (value instanceof Collection<?> items) {
                pending.addAll(items);
                return COLLECTION + (long) bytesPerItem(value.getClass()) * items.size();
            } else if (value instanceof Map<?, ?> map) {
                map.forEach((key, item) -> Collections.addAll(pending, key, item));
                return COLLECTION + (long) NODE * map.size();
            }
        } catch (RuntimeException notOursToRead) {
            // Another thread may be changing it, or it may be a view that loads its items.
            pending.subList(before, pending.size()).clear();
        }
        return value instanceof ByteBuffer buffer
                ? ARRAY + buffer.capacity()
                : shallow(value.getClass()) > 16 ? NODE : 0;
    }

    /** What a collection of this class takes to hold one more item. */
    public static int bytesPerItem(Class<?> collection) {
        return RandomAccess.class.isAssignableFrom(collection) ? ITEM : NODE;
    }

    private static int addUpFields(Class<?> type) {
        int bytes = 12
                + instanceFieldsOf(type)
                        .mapToInt(field -> widthOf(field.getType()))
                        .sum();
        return (bytes + 7) & -8;
    }

    private static List<Field> findParts(Class<?> type) {
        return instanceFieldsOf(type)
                .filter(field -> !field.getType().isPrimitive() && Access.isOpen(field))
                .toList();
    }

    private static Stream<Field> instanceFieldsOf(Class<?> type) {
        return Access.fieldsOf(type).filter(field -> !Modifier.isStatic(field.getModifiers()));
    }

    /** The bytes of a field or an array's item. */
    public static int widthOf(Class<?> type) {
        return switch (type.getName()) {
            case "boolean", "byte" -> 1;
            case "char", "short" -> 2;
            case "long", "double" -> 8;
            default -> 4;
        };
    }
}
