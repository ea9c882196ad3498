package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.key.value.Quantity;
import io.github.ovcsort.files.internal.key.value.SizeKeys;
import io.github.ovcsort.files.internal.key.value.TimeKeys;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.text.Normalizer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Watches the values of a key that is text only by default, and says if the user may have meant otherwise. */
final class TextHints {
    private static final int VALUES = 100;
    private static final int LONGEST = 64;

    private final ColumnKey key;
    private final Consumer<String> notices;
    private final Fact<Integer> seen;
    private int numbers;
    private int times;
    /** The numbers that have {@link #firstUnit}. */
    private int quantities;

    private int sizes;
    private @Nullable String firstUnit;
    private final Fact<Boolean> remarked;

    TextHints(ColumnKey key, Consumer<String> notices, Findings findings) {
        this.key = key;
        this.notices = notices;
        this.seen = findings.fact(0);
        this.remarked = findings.fact(false);
    }

    /** Returns a remark if this is the first value to differ, unseen, from one that looks the same; or else null. */
    @Nullable
    String see(Span value) {
        if (seen.get() < VALUES) {
            classify(value);
        }
        if (remarked.get()) {
            return null;
        }
        boolean padded = value.bytes[value.from] == ' ' || value.bytes[value.to - 1] == ' ';
        if (!padded && value.isAscii()) {
            return null;
        }
        remarked.set(
                padded || (hasCombiningLead(value) && !Normalizer.isNormalized(value.toString(), Normalizer.Form.NFC)));
        if (!remarked.get()) {
            return null;
        }
        return (padded ? "has spaces around it" : "has an accent as a separate character")
                + ", and is compared as it stands. Mend the text, or pass " + key.flag("text") + " to accept that.";
    }

    /** The UTF-8 of the common combining accents starts with this byte. */
    private static boolean hasCombiningLead(Span value) {
        for (int i = value.from; i < value.to; i++) {
            if (value.bytes[i] == (byte) 0xCC) {
                return true;
            }
        }
        return false;
    }

    private void classify(Span value) {
        if (value.length() <= LONGEST && hasDigit(value)) {
            sizes += new SizeKeys().write(value, KeyRules.DEFAULTS.decimalMark(), new ByteSink()) ? 1 : 0;
            if (NumberKeys.looksLikeOne(value)) {
                numbers++;
            } else if (TimeKeys.misleadsAsText(value.toString())) {
                times++;
            } else {
                countQuantity(Quantity.of(value));
            }
        }
        seen.set(seen.get() + 1);
        if (seen.get() == VALUES) {
            finish();
        }
    }

    private void countQuantity(@Nullable Quantity quantity) {
        if (quantity != null && NumberKeys.looksLikeOne(quantity.number())) {
            firstUnit = firstUnit == null ? quantity.unit() : firstUnit;
            quantities += quantity.unit().equals(firstUnit) ? 1 : 0;
        }
    }

    private static boolean hasDigit(Span value) {
        for (int i = value.from; i < value.to; i++) {
            if (value.bytes[i] >= '0' && value.bytes[i] <= '9') {
                return true;
            }
        }
        return false;
    }

    void finish() {
        numbers = Math.max(numbers, quantities);
        // A plain number is a size too, so only sizes in several units outnumber the numbers.
        boolean allSizes = sizes == seen.get() && sizes > numbers;
        if (allSizes || 2 * numbers > seen.get() || 4 * times > seen.get()) {
            String type = allSizes ? "size" : numbers > times ? "number" : "time";
            notices.accept("Column " + Texts.quote(key.column()) + " looks like " + type
                    + "s, but is compared as text. Pass " + key.flag(type) + ", or :text to keep this order.");
        }
        numbers = 0;
        quantities = 0;
        times = 0;
        sizes = 0;
    }
}
