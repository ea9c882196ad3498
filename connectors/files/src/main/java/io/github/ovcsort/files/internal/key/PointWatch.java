package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import java.util.function.Consumer;

/**
 * Where semicolons split the values, 1.234 often means a thousand and more. This says so if every point in a column
 * could separate thousands.
 */
final class PointWatch {
    private final ColumnEncoder column;
    private String firstDoubt = "";
    private boolean settled;

    PointWatch(ColumnEncoder column) {
        this.column = column;
    }

    void see(Span number, Place place) {
        for (int i = number.from; !settled && i < number.to; i++) {
            if (number.bytes[i] == '.') {
                int first = number.bytes[number.from] == '-' ? number.from + 1 : number.from;
                settled = number.to - i != 4 || i == first || i - first > 3 || number.bytes[first] == '0';
                firstDoubt = firstDoubt.isEmpty() ? column.quote(number, place) : firstDoubt;
            }
        }
    }

    void finish(Consumer<String> notices) {
        if (!settled && !firstDoubt.isEmpty()) {
            notices.accept(firstDoubt + " was read with a decimal point."
                    + " Pass --decimal-comma if the point separates thousands, or --decimal-point if not.");
        }
    }
}
