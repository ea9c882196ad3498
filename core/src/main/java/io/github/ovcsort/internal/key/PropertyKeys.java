package io.github.ovcsort.internal.key;

import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.key.KeyColumn.Nulls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Makes a key from the values of Spring Data's {@code sort} parameter, which may come straight from a client.
 *
 * <pre>
 * value = property ("," property)* (",asc" | ",desc")? ",ignorecase"?
 * </pre>
 */
public final class PropertyKeys {
    private static final int MAX_PROPERTIES = 32;

    private PropertyKeys() {}

    /** {@code allowed} is null if every sortable property is that its class does not hide. */
    public static <T> KeySpec<T> parse(Class<T> type, List<String> sort, @Nullable Collection<String> allowed) {
        Objects.requireNonNull(type, "type");
        if (allowed != null) {
            allowed.forEach(name -> requireSortable(type, name));
        }
        List<KeyColumn<? super T>> columns = new ArrayList<>();
        for (String value : rejoined(Objects.requireNonNull(sort, "sort"))) {
            List<String> words = new ArrayList<>(Arrays.stream(value.split(","))
                    .map(String::strip)
                    .filter(word -> !word.isEmpty())
                    .toList());
            boolean ignoreCase = takeLast(words, "ignorecase");
            boolean descending = !takeLast(words, "asc") && takeLast(words, "desc");
            if (columns.size() + words.size() > MAX_PROPERTIES) {
                throw new IllegalArgumentException("Cannot sort by more than " + MAX_PROPERTIES + " properties.");
            }
            for (String name : words) {
                Property property = find(type, name, allowed);
                columns.add(new KeyColumn<>(property, property.order(ignoreCase), descending, Nulls.LAST));
            }
        }
        // All keys are then null, and so equal.
        return columns.isEmpty() ? KeySpec.of(KeyColumn.of(element -> null, KeyOrder.NATURAL)) : new KeySpec<>(columns);
    }

    /** Spring binds a lone {@code sort=city,desc} to a list by cutting it at its commas. */
    private static List<String> rejoined(List<String> sort) {
        boolean wasCut = sort.stream().noneMatch(value -> value.contains(","));
        return wasCut ? List.of(String.join(",", sort)) : sort;
    }

    /** The first word is always a property, which may well be called {@code desc}. */
    private static boolean takeLast(List<String> words, String modifier) {
        boolean present = words.size() > 1 && words.get(words.size() - 1).equalsIgnoreCase(modifier);
        if (present) {
            words.remove(words.size() - 1);
        }
        return present;
    }

    private static void requireSortable(Class<?> type, String name) {
        if (Property.find(type, name) == null) {
            throw new IllegalArgumentException(Texts.quote(name) + " is among the allowed names, but "
                    + type.getSimpleName() + " has no such sortable property. Correct the name, or leave it out.");
        }
    }

    private static Property find(Class<?> type, String name, @Nullable Collection<String> allowed) {
        Property property = allowed == null || allowed.contains(name) ? Property.find(type, name) : null;
        if (property != null && (allowed != null || !property.isHidden())) {
            return property;
        }
        Collection<String> sortable = allowed == null ? Property.sortableNames(type) : new TreeSet<>(allowed);
        throw new IllegalArgumentException("Cannot sort by " + Texts.quote(name) + ". "
                + (sortable.isEmpty()
                        ? "No record component or getter is sortable."
                        : "The sortable properties are " + String.join(", ", sortable)
                                + ". After them may come asc or desc, and then ignorecase."));
    }
}
