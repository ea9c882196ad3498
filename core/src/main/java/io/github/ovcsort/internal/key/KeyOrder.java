package io.github.ovcsort.internal.key;

import java.text.Collator;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An ascending order of a column's values, as a comparator and as the byte form that agrees with it. Two orders are
 * equal when they are of one kind and were made from equal comparators or collators.
 *
 * @param parameter the comparator or collator that it was made from
 * @param <K> the type of the values
 */
public record KeyOrder<K>(
        String name,
        Comparator<? super K> comparator,
        Function<Class<?>, KeyForm<?>> forms,
        @Nullable Object parameter) {
    public static final KeyOrder<Comparable<?>> NATURAL =
            new KeyOrder<>("compareTo", KeyOrder::compareNaturally, NaturalForms::of, null);
    public static final KeyOrder<byte[]> BYTES = fixed("bytes", Arrays::compareUnsigned, BinaryForm.FORM);
    public static final KeyOrder<String> CODE_POINTS =
            fixed("codePoints", TextForms::compareCodePoints, TextForms.CODE_POINTS);
    public static final KeyOrder<String> IGNORING_CASE =
            fixed("ignoringCase", TextForms::compareIgnoringCase, TextForms.IGNORING_CASE);

    private static final String COMPARING = "comparing";

    private static <K> KeyOrder<K> fixed(String name, Comparator<K> comparator, KeyForm<K> form) {
        return new KeyOrder<>(name, comparator, type -> form, null);
    }

    public static KeyOrder<Number> numbers() {
        return fixed("number", MixedNumbers::compare, MixedNumbers.FORM);
    }

    public static KeyOrder<String> digitRuns() {
        return fixed("natural", DigitRuns::compare, DigitRuns.FORM);
    }

    public static KeyOrder<String> collated(Collator collator) {
        Collation collation = new Collation(Objects.requireNonNull(collator, "collator"));
        return new KeyOrder<>("collated", collation, type -> collation.newForm(), collation);
    }

    public static <K> KeyOrder<K> comparing(Comparator<? super K> comparator) {
        Objects.requireNonNull(comparator, "comparator");
        return new KeyOrder<>(COMPARING, comparator, type -> KeyForm.NONE, comparator);
    }

    @SuppressWarnings("unchecked") // As in any sort, values that cannot be compared fail in their own compareTo.
    private static int compareNaturally(Comparable<?> a, Comparable<?> b) {
        return ((Comparable<Object>) a).compareTo(b);
    }

    @SuppressWarnings("unchecked") // A column pairs this order with a function that returns K.
    int compare(@Nullable Object a, @Nullable Object b) {
        return comparator.compare((K) a, (K) b);
    }

    /** The byte form for a column whose values are of this class or enum, or {@link KeyForm#NONE}. */
    KeyForm<?> formFor(Class<?> type) {
        return forms.apply(type);
    }

    /** Whether this is a user's comparator, so that no value has a byte form. */
    public boolean isComparator() {
        return name.equals(COMPARING);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyOrder<?> that && name.equals(that.name) && Objects.equals(parameter, that.parameter);
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, parameter);
    }

    @Override
    public String toString() {
        return name;
    }
}
