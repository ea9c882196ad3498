package io.github.ovcsort.internal.codec.jdk;

import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.Refusal;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.NavigableSet;
import java.util.PriorityQueue;
import java.util.RandomAccess;
import java.util.Set;
import java.util.SortedSet;
import java.util.Stack;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's lists, sets and queues: the items in order, then whatever else the class needs to be rebuilt. Each comes
 * back as its own class, except for a view of another collection, whose class no program can name.
 */
@SuppressWarnings("JdkObsolete")
public final class CollectionCodecs {
    private static final String PACKAGE = "java.util.";

    private static final Set<String> UNORDERED = Set.of(
            "HashSet",
            "HashMap",
            "Hashtable",
            "ImmutableCollections$Set12",
            "ImmutableCollections$SetN",
            "ImmutableCollections$MapN",
            "concurrent.ConcurrentHashMap",
            "concurrent.ConcurrentHashMap$KeySetView");

    private CollectionCodecs() {}

    static String shortName(Class<?> type) {
        return type.getName().startsWith(PACKAGE) ? type.getName().substring(PACKAGE.length()) : "";
    }

    @SuppressWarnings("ReferenceEquality") // One that was changed in place is equal to itself.
    public static boolean differOnlyInUnspecifiedOrder(@Nullable Object one, @Nullable Object other) {
        return one != null
                && other != null
                && one != other
                && one.getClass().equals(other.getClass())
                && UNORDERED.contains(shortName(one.getClass()))
                && one.equals(other);
    }

    static @Nullable ValueCodec codecFor(Class<?> type) {
        ValueCodec codec = forList(shortName(type));
        return codec != null ? codec : forSet(shortName(type));
    }

    private static @Nullable ValueCodec forList(String name) {
        return switch (name) {
            case "ArrayList",
                    "ArrayList$SubList",
                    "AbstractList$RandomAccessSubList",
                    "AbstractList$SubList",
                    "HashMap$Values",
                    "LinkedHashMap$LinkedValues",
                    "TreeMap$Values" -> plain(ArrayList::new);
            case "Arrays$ArrayList" -> plain(items -> items);
            case "LinkedList" -> plain(LinkedList::new);
            case "ArrayDeque" -> plain(ArrayDeque::new);
            case "Vector" -> plain(Vector::new);
            case "Stack" -> plain(items -> fill(new Stack<>(), items));
            case "concurrent.CopyOnWriteArrayList" -> plain(CopyOnWriteArrayList::new);
            case "concurrent.ConcurrentLinkedQueue" -> plain(ConcurrentLinkedQueue::new);
            case "concurrent.ConcurrentLinkedDeque" -> plain(ConcurrentLinkedDeque::new);
            case "ImmutableCollections$List12" -> immutable(List::copyOf);
            // Unlike List.of, Stream.toList allows nulls, and it gives this class whatever the size.
            case "ImmutableCollections$ListN", "ImmutableCollections$SubList" ->
                immutable(items -> items.stream().toList());
            case "Collections$EmptyList" -> immutable(items -> Collections.emptyList());
            case "Collections$SingletonList" -> immutable(items -> Collections.singletonList(items.get(0)));
            case "Collections$CopiesList" ->
                immutable(items -> Collections.nCopies(items.size(), items.isEmpty() ? null : items.get(0)));
            case "Collections$UnmodifiableCollection" -> immutable(Collections::unmodifiableCollection);
            case "Collections$UnmodifiableRandomAccessList" -> immutable(Collections::unmodifiableList);
            case "Collections$UnmodifiableList" ->
                immutable(items -> Collections.unmodifiableList(new LinkedList<>(items)));
            case "Collections$SynchronizedRandomAccessList" ->
                plain(items -> Collections.synchronizedList(new ArrayList<>(items)));
            case "Collections$SynchronizedList" ->
                plain(items -> Collections.synchronizedList(new LinkedList<>(items)));
            // Added in the order of the heap's array, no item moves.
            case "PriorityQueue" ->
                new Items<PriorityQueue<?>>(
                        (queue, out) -> Orders.writeComparator(queue.comparator(), queue, out),
                        (items, in) -> fill(new PriorityQueue<>(Orders.readComparator(in)), items),
                        true);
            default -> null;
        };
    }

    private static @Nullable ValueCodec forSet(String name) {
        return switch (name) {
            case "HashSet" ->
                new Items<Set<?>>(
                        (set, out) -> Orders.writeTableSize(set, set, out),
                        (items, in) -> fill(new HashSet<>(Orders.readTableSize(in)), items),
                        true);
            case "LinkedHashSet" -> distinct(LinkedHashSet::new, true);
            case "concurrent.CopyOnWriteArraySet" -> distinct(CopyOnWriteArraySet::new, true);
            case "concurrent.ConcurrentHashMap$KeySetView" ->
                distinct(items -> fill(ConcurrentHashMap.newKeySet(), items), true);
            case "ImmutableCollections$Set12", "ImmutableCollections$SetN" ->
                distinct(items -> Set.of(items.toArray()), false);
            case "Collections$EmptySet" -> immutable(items -> Collections.emptySet());
            case "Collections$SingletonSet" -> immutable(items -> Collections.singleton(items.get(0)));
            case "TreeSet", "TreeMap$KeySet" -> sorted(set -> set);
            case "concurrent.ConcurrentSkipListSet" -> sorted(ConcurrentSkipListSet::new);
            case "Collections$UnmodifiableSortedSet" -> sorted(Collections::unmodifiableSortedSet);
            case "Collections$UnmodifiableNavigableSet", "Collections$UnmodifiableNavigableSet$EmptyNavigableSet" ->
                sorted(Collections::unmodifiableNavigableSet);
            case "Collections$UnmodifiableSet" -> view(Collections::unmodifiableSet);
            case "Collections$SynchronizedSet" -> view(Collections::synchronizedSet);
            case "HashMap$KeySet", "LinkedHashMap$LinkedKeySet", "AbstractMap$1" -> view(set -> set);
            case "RegularEnumSet", "JumboEnumSet" ->
                new Items<EnumSet<?>>(CollectionCodecs::writeEnumType, CollectionCodecs::readEnumSet, true);
            default -> null;
        };
    }

    public static ValueCodec plain(Function<List<Object>, Object> build) {
        return new Items<>((collection, out) -> {}, (items, in) -> build.apply(items), true);
    }

    public static ValueCodec immutable(Function<List<Object>, Object> build) {
        return new Items<>((collection, out) -> {}, (items, in) -> build.apply(items), false);
    }

    private static ValueCodec distinct(Function<List<Object>, Object> build, boolean mutable) {
        return new Items<>((set, out) -> Orders.requireDistinct(set, set), (items, in) -> build.apply(items), mutable);
    }

    private static ValueCodec sorted(Function<NavigableSet<Object>, Object> wrap) {
        return new Items<SortedSet<?>>(
                (set, out) -> Orders.writeComparator(set.comparator(), set, out),
                (items, in) -> wrap.apply(readTree(items, in)),
                true);
    }

    /** For a set that is rebuilt from a copy in the same order, which is a sorted set if it is one. */
    public static ValueCodec view(Function<Set<Object>, Object> wrap) {
        return new Items<Set<?>>(
                (set, out) -> Orders.writeHiddenOrder(set, set, out),
                (items, in) -> wrap.apply(in.readBoolean() ? readTree(items, in) : new LinkedHashSet<>(items)),
                true);
    }

    private static NavigableSet<Object> readTree(List<Object> items, ValueReader in) {
        return fill(new TreeSet<>(Orders.readComparator(in)), items);
    }

    /** An empty set gives away its enum through its complement. */
    private static void writeEnumType(EnumSet<?> set, ValueWriter out) {
        EnumSet<?> some = set.isEmpty() ? EnumSet.complementOf(set) : set;
        if (some.isEmpty()) {
            throw new Refusal(set.getClass(), "is a set of an enum that has no constants");
        }
        out.writeShared(some.iterator().next().getDeclaringClass(), set.getClass());
    }

    @SuppressWarnings("unchecked") // The items are constants of that enum.
    private static <E extends Enum<E>> Object readEnumSet(List<Object> items, ValueReader in) {
        return fill((Collection<Object>) (Collection<?>) EnumSet.noneOf((Class<E>) in.readShared()), items);
    }

    private static <C extends Collection<Object>> C fill(C collection, List<Object> items) {
        collection.addAll(items);
        return collection;
    }

    /** The items go first, so that a cycle is refused before any hash code can run round it. */
    private record Items<C extends Collection<?>>(
            BiConsumer<C, ValueWriter> writeRest,
            BiFunction<List<Object>, ValueReader, Object> build,
            boolean isMutable)
            implements ValueCodec {
        @Override
        @SuppressWarnings("unchecked") // A codec is chosen by the value's class.
        public void write(Object value, ValueWriter out) {
            C collection = (C) value;
            out.sink().reserve(collection.size()); // One that is too large fails before it is copied.
            out.addHeap(value instanceof RandomAccess ? Heap.COLLECTION / 2 : Heap.COLLECTION);
            ArrayCodecs.writeObjects(collection.toArray(), Heap.bytesPerItem(value.getClass()), out);
            writeRest.accept(collection, out);
        }

        @Override
        public Object read(ValueReader in) {
            return build.apply(Arrays.asList(ArrayCodecs.readObjects(Object.class, in)), in);
        }
    }
}
