package io.github.ovcsort.internal.codec.jdk;

import io.github.ovcsort.internal.codec.value.ByReference;
import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JDK's maps, in the manner of {@link CollectionCodecs}. The items are keys and values in turn. */
@SuppressWarnings("JdkObsolete")
public final class MapCodecs {
    private static final float LOAD_FACTOR = 0.75f;

    private MapCodecs() {}

    static @Nullable ValueCodec codecFor(Class<?> type) {
        return switch (CollectionCodecs.shortName(type)) {
            case "HashMap" ->
                new Entries<Map<?, ?>>(
                        (map, out) -> Orders.writeTableSize(map.keySet(), map, out),
                        (items, in) -> fill(new HashMap<>(Orders.readTableSize(in)), items),
                        true);
            case "LinkedHashMap" ->
                new Entries<LinkedHashMap<?, ?>>(
                        MapCodecs::writeAccessOrder,
                        (items, in) -> fill(new LinkedHashMap<>(items.length, LOAD_FACTOR, in.readBoolean()), items),
                        true);
            case "Hashtable" -> distinct(items -> fill(new Hashtable<>(), items), true);
            case "concurrent.ConcurrentHashMap" -> distinct(items -> fill(new ConcurrentHashMap<>(), items), true);
            case "ImmutableCollections$Map1", "ImmutableCollections$MapN" ->
                distinct(items -> Map.copyOf(fill(new HashMap<>(), items)), false);
            case "Collections$EmptyMap" -> distinct(items -> Collections.emptyMap(), false);
            case "Collections$SingletonMap" -> distinct(items -> Collections.singletonMap(items[0], items[1]), false);
            case "TreeMap", "TreeMap$AscendingSubMap", "TreeMap$DescendingSubMap" -> sorted(map -> map);
            case "concurrent.ConcurrentSkipListMap" -> sorted(ConcurrentSkipListMap::new);
            case "Collections$UnmodifiableSortedMap" -> sorted(Collections::unmodifiableSortedMap);
            case "Collections$UnmodifiableNavigableMap", "Collections$UnmodifiableNavigableMap$EmptyNavigableMap" ->
                sorted(Collections::unmodifiableNavigableMap);
            case "Collections$UnmodifiableMap" -> view(Collections::unmodifiableMap);
            case "Collections$SynchronizedMap" -> view(Collections::synchronizedMap);
            case "EnumMap" -> new Entries<EnumMap<?, ?>>(MapCodecs::writeKeyType, MapCodecs::readEnumMap, true);
            default -> null;
        };
    }

    private static ValueCodec distinct(Function<Object[], Object> build, boolean mutable) {
        return new Entries<>(
                (map, out) -> Orders.requireDistinct(map.keySet(), map), (items, in) -> build.apply(items), mutable);
    }

    private static ValueCodec sorted(Function<NavigableMap<Object, Object>, Object> wrap) {
        return new Entries<SortedMap<?, ?>>(
                (map, out) -> Orders.writeComparator(map.comparator(), map, out),
                (items, in) -> wrap.apply(readTree(items, in)),
                true);
    }

    /** For a map that is rebuilt from a copy in the same order, which is a sorted map if it is one. */
    public static ValueCodec view(Function<Map<Object, Object>, Object> wrap) {
        return new Entries<>(
                (map, out) -> Orders.writeHiddenOrder(map.keySet(), map, out),
                (items, in) -> wrap.apply(in.readBoolean() ? readTree(items, in) : fill(new LinkedHashMap<>(), items)),
                true);
    }

    private static NavigableMap<Object, Object> readTree(Object[] items, ValueReader in) {
        return fill(new TreeMap<>(Orders.readComparator(in)), items);
    }

    /** The map does not say whether it is in order of access, but a clone shows it. */
    @SuppressWarnings({"unchecked", "NonApiType"})
    private static void writeAccessOrder(LinkedHashMap<?, ?> map, ValueWriter out) {
        Map<Object, Object> probe = (Map<Object, Object>) map.clone();
        if (probe.size() < map.size()) {
            Orders.requireDistinct(map.keySet(), map);
        }
        probe.clear();
        probe.put(0, 0);
        probe.put(1, 1);
        probe.put(0, 2);
        out.writeBoolean(probe.keySet().iterator().next().equals(1));
    }

    /** Shares an empty map of the same key type, for the copy to start from. */
    @SuppressWarnings("unchecked")
    private static void writeKeyType(EnumMap<?, ?> map, ValueWriter out) {
        EnumMap<?, ?> empty = map.clone();
        empty.clear();
        Object keyType = map.isEmpty()
                ? nameOfKeyType((Map<Object, Object>) empty)
                : map.keySet().iterator().next().getDeclaringClass();
        // It has a place for every constant, whose number an empty map does not tell.
        out.addHeap(Integer.BYTES * (keyType instanceof Class<?> keys ? (long) keys.getEnumConstants().length : 256));
        out.writeCount(out.types().share(List.of(EnumMap.class, keyType), empty, EnumMap.class));
    }

    /** An empty map names its key type only when it rejects a key. The text serves to tell such maps apart. */
    private static String nameOfKeyType(Map<Object, Object> empty) {
        try {
            empty.put(ByReference.ASKED, 0);
        } catch (ClassCastException rejection) {
            if (rejection.getMessage() != null) {
                return rejection.getMessage();
            }
        }
        throw new Refusal(EnumMap.class, "is empty, and does not reveal the type of its keys");
    }

    @SuppressWarnings("unchecked") // The keys are constants of its enum.
    private static Object readEnumMap(Object[] items, ValueReader in) {
        return fill((Map<Object, Object>) ((EnumMap<?, ?>) in.readShared()).clone(), items);
    }

    private static <M extends Map<Object, Object>> M fill(M map, Object[] items) {
        for (int i = 0; i < items.length; i += 2) {
            map.put(items[i], items[i + 1]);
        }
        return map;
    }

    private record Entries<M extends Map<?, ?>>(
            BiConsumer<M, ValueWriter> writeRest, BiFunction<Object[], ValueReader, Object> build, boolean isMutable)
            implements ValueCodec {
        @Override
        @SuppressWarnings("unchecked") // A codec is chosen by the value's class.
        public void write(Object value, ValueWriter out) {
            M map = (M) value;
            out.sink().reserve(2L * map.size()); // One that is too large fails before it is copied.
            List<Object> items = new ArrayList<>(2 * map.size());
            map.forEach((key, item) -> {
                items.add(key);
                items.add(item);
            });
            out.addHeap(Heap.COLLECTION);
            ArrayCodecs.writeObjects(items.toArray(), Heap.NODE / 2, out);
            writeRest.accept(map, out);
        }

        @Override
        public Object read(ValueReader in) {
            return build.apply(ArrayCodecs.readObjects(Object.class, in), in);
        }
    }
}
