package io.github.ovcsort.files.internal.columns;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.ColumnEncoder;
import io.github.ovcsort.files.internal.key.value.Quantity;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Where semicolons split the values, 1.234 often means a thousand and more. This says so if every point in a column
 * could separate thousands.
 */
final class PointWatch {
    private static final Pattern ONE_GROUP = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}\\.\\d{3}");

    private final ColumnEncoder column;
    private final Fact<String> firstDoubt;
    private final Fact<Boolean> settled;

    PointWatch(ColumnEncoder column, Findings findings) {
        this.column = column;
        this.firstDoubt = findings.fact("");
        this.settled = findings.fact(false);
    }

    void see(Span number, Place place) {
        for (int i = number.from; !settled.get() && i < number.to; i++) {
            if (number.bytes[i] == '.') {
                Quantity quantity = Quantity.of(number);
                settled.set(!ONE_GROUP
                        .matcher((quantity == null ? number : quantity.number()).toString())
                        .matches());
                firstDoubt.set(firstDoubt.get().isEmpty() ? column.quote(number, place) : firstDoubt.get());
            }
        }
    }

    void finish(Consumer<String> notices) {
        if (!settled.get() && !firstDoubt.get().isEmpty()) {
            notices.accept(firstDoubt.get() + " was read with a decimal point." + " Pass " + OptionName.DECIMAL_COMMA
                    + " if the point separates thousands, or " + OptionName.DECIMAL_POINT + " if not.");
        }
    }
}
