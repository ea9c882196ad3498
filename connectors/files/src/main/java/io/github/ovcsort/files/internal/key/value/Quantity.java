package io.github.ovcsort.files.internal.key.value;

import static java.util.Objects.requireNonNullElse;

import io.github.ovcsort.files.internal.scan.Span;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A value such as {@code 9.5%}, {@code -$88.00} or {@code 12 kg}, taken apart. {@code number} is not yet checked. */
public record Quantity(Span number, String unit) {
    private static final Pattern FORM = Pattern.compile("(?<sign>[-+\u2212]?)"
            + "(?:(?<before>[A-Z]{0,3}\\p{Sc}|[A-Z]{3}(?=\\h))\\h?)?"
            + "(?<number>[-+\u2212]?[\\d.,](?:[\\d.,'\u2019]|\\h(?=\\d))*+)"
            + "(?:\\h?(?<after>(?![eE]$)[%\u2030\u00B0\\p{Sc}\\p{L}][\\p{Sc}\\p{L}/\u00B2\u00B3]{0,7}))?");

    /** Returns null unless there is a unit, on one side. */
    public static @Nullable Quantity of(Span value) {
        Matcher form = FORM.matcher(value.toString());
        if (!form.matches() || (form.group("before") == null) == (form.group("after") == null)) {
            return null;
        }
        return new Quantity(
                new Span().set(form.group("sign") + form.group("number")),
                requireNonNullElse(form.group("before"), form.group("after")));
    }

    /** Whether the unit is all letters, so that the value may as well be a code such as {@code 12B}. */
    public boolean hasWordForUnit() {
        return unit.chars().allMatch(Character::isLetter);
    }

    /** The number in a value, with or without a unit. */
    public static Span numberOf(Span value) {
        Quantity quantity = of(value);
        return quantity == null ? value : quantity.number();
    }
}
