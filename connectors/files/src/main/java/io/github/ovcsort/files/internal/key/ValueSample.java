package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.Look;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan.Use;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.key.value.Quantity;
import io.github.ovcsort.files.internal.key.value.TimeKeys;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells from the first values of an untyped key what they are. */
public final class ValueSample {
    /** What people and programs write for a missing value. These say nothing of the column. */
    private static final Set<String> PLACEHOLDERS =
            Set.of("na", "n/a", "#n/a", "nan", "null", "none", "nil", "unknown", "missing", "\\n", "-", "--", "?", ".");

    private static final int LONGEST_QUANTITY = 40;

    private final String name;
    private final Use use;
    private final boolean hasPattern;
    private final TimeKeys timeKeys;
    private final MisleadingText misleading;
    private final ByteSink scratch = new ByteSink();

    /** Up to two of the different values that are none of the kinds below. */
    private final Set<String> others = new HashSet<>();

    private long values;
    private long numbers;
    private long quantities;
    private long times;
    private boolean sawOffset;
    private @Nullable String firstWordUnit;

    public ValueSample(ColumnKey key, Use use, KeyRules rules) {
        this.name = key.column();
        this.use = use;
        this.hasPattern = rules.timeFormat() != null;
        this.timeKeys = new TimeKeys(rules);
        this.misleading = new MisleadingText(key, new Findings());
    }

    /** How many values it has, not counting empty ones and placeholders. */
    public long size() {
        return values;
    }

    public void add(Span value, Place place) {
        scratch.setSize(0);
        boolean number = NumberKeys.writePlain(value, '.', scratch);
        if (value.isEmpty() || (!number && isPlaceholder(value))) {
            return;
        }
        values++;
        if (number || NumberKeys.looksLikeOne(value) || NumberKeys.looksLikeDebit(value)) {
            numbers++;
            misleading.seeNumber();
        } else if (timeKeys.writeIfPlain(value, scratch)) {
            times++;
            sawOffset |= timeKeys.hadOffset();
        } else if (!misleading.see(value, place) && isQuantity(value)) {
            quantities++;
        } else if (others.size() < 2) {
            others.add(value.toString());
        }
    }

    /** The column's own name counts as one, since its header may come again. */
    private boolean isPlaceholder(Span value) {
        String text = value.toString();
        return PLACEHOLDERS.contains(text.toLowerCase(Locale.ROOT)) || text.equalsIgnoreCase(name);
    }

    /** A number with letters after it may be a code, such as {@code 12B}, unless all have the same word. */
    private boolean isQuantity(Span value) {
        byte first = value.bytes[value.from];
        boolean endsInDigit = NumberKeys.isDigit(value.bytes[value.to - 1]);
        if (value.length() > LONGEST_QUANTITY || first >= 'a' || (first >= 'A' && !endsInDigit)) {
            return false;
        }
        Quantity quantity = Quantity.of(value);
        if (quantity == null || !NumberKeys.looksLikeOne(quantity.number())) {
            return false;
        }
        if (!quantity.hasWordForUnit()) {
            return true;
        }
        firstWordUnit = firstWordUnit == null ? quantity.unit() : firstWordUnit;
        return quantity.unit().equals(firstWordUnit) && (firstWordUnit.length() > 1 || value.contains(' '));
    }

    /** Fails if the values are to be put in order, and would mislead as text. */
    public Look look() {
        if (values == 0) {
            return Look.UNSEEN;
        }
        if (areNearlyAll(times) && (sawOffset || hasPattern)) {
            return Look.TIMES;
        }
        if (use == Use.ORDER || use == Use.MEASURE) {
            misleading.finish();
        }
        // An extreme is one value, so among as many numbers it must not silently be a word.
        if (areNearlyAll(numbers) || (use == Use.MEASURE && 2 * numbers >= values)) {
            return Look.NUMBERS;
        }
        return areNearlyAll(numbers + quantities) ? Look.QUANTITIES : Look.TEXT;
    }

    /** Nine in ten; or most, if the rest are one word, which then stands for a missing value. */
    private boolean areNearlyAll(long count) {
        return 10 * count >= 9 * values
                || (others.size() == 1 && count == numbers + quantities + times && count >= 3 && 2 * count > values);
    }
}
