package io.github.ovcsort.internal.codec.library;

import static io.github.ovcsort.internal.codec.value.SimpleCodec.via;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableCollection;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultimap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedMultiset;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.ImmutableTable;
import io.github.ovcsort.internal.codec.jdk.CollectionCodecs;
import io.github.ovcsort.internal.codec.jdk.MapCodecs;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Guava's immutable collections. Each comes back as its public class, in its order and with its comparator. */
final class GuavaCodecs implements CodecProvider {
    private record Counts(Set<Object> elements, List<Integer> counts) {}

    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        if (ImmutableBiMap.class.isAssignableFrom(type)) {
            return MapCodecs.view(ImmutableBiMap::copyOf);
        } else if (ImmutableMap.class.isAssignableFrom(type)) {
            return MapCodecs.view(map -> map instanceof SortedMap<Object, Object> sorted
                    ? ImmutableSortedMap.copyOfSorted(sorted)
                    : ImmutableMap.copyOf(map));
        } else if (ContiguousSet.class.isAssignableFrom(type)) {
            return null;
        } else if (ImmutableSet.class.isAssignableFrom(type)) {
            return CollectionCodecs.view(set -> set instanceof SortedSet<Object> sorted
                    ? ImmutableSortedSet.copyOfSorted(sorted)
                    : ImmutableSet.copyOf(set));
        } else if (ImmutableMultiset.class.isAssignableFrom(type)) {
            return via(GuavaCodecs::countsOf, GuavaCodecs::multisetOf);
        } else if (ImmutableCollection.class.isAssignableFrom(type)) {
            return CollectionCodecs.immutable(ImmutableList::copyOf);
        } else if (ImmutableMultimap.class.isAssignableFrom(type)) {
            return multimap(
                    ImmutableSetMultimap.class.isAssignableFrom(type)
                            ? ImmutableSetMultimap::builder
                            : ImmutableListMultimap::builder);
        }
        return ImmutableTable.class.isAssignableFrom(type) ? via(GuavaCodecs::cellsOf, GuavaCodecs::tableOf) : null;
    }

    private static Counts countsOf(ImmutableMultiset<Object> multiset) {
        Set<Object> elements = multiset.elementSet();
        return new Counts(elements, elements.stream().map(multiset::count).toList());
    }

    private static ImmutableMultiset<Object> multisetOf(Counts stored) {
        ImmutableMultiset.Builder<Object> multiset = stored.elements instanceof ImmutableSortedSet<Object> sorted
                ? new ImmutableSortedMultiset.Builder<>(sorted.comparator())
                : ImmutableMultiset.builder();
        int next = 0;
        for (Object element : stored.elements) {
            multiset.addCopies(element, stored.counts.get(next++));
        }
        return multiset.build();
    }

    private static ValueCodec multimap(Supplier<ImmutableMultimap.Builder<Object, Object>> builders) {
        return via(ImmutableMultimap<Object, Object>::asMap, (Map<Object, Collection<Object>> stored) -> {
            ImmutableMultimap.Builder<Object, Object> multimap = builders.get();
            stored.forEach(multimap::putAll);
            return multimap.build();
        });
    }

    private static List<List<Object>> cellsOf(ImmutableTable<Object, Object, Object> table) {
        return table.cellSet().stream()
                .map(cell -> List.of(cell.getRowKey(), cell.getColumnKey(), cell.getValue()))
                .toList();
    }

    private static ImmutableTable<Object, Object, Object> tableOf(List<List<Object>> cells) {
        ImmutableTable.Builder<Object, Object, Object> table = ImmutableTable.builder();
        cells.forEach(cell -> table.put(cell.get(0), cell.get(1), cell.get(2)));
        return table.build();
    }
}
