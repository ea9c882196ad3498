package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.function.Consumer;

/** Watches the first values of a key that is text only by default, and says if the user may have meant otherwise. */
final class TextHints {
    private static final int VALUES = 100;
    private static final int LONGEST = 64;

    private final ColumnKey key;
    private final Consumer<String> notices;
    private int seen;
    private int numbers;
    private int times;

    TextHints(ColumnKey key, Consumer<String> notices) {
        this.key = key;
        this.notices = notices;
    }

    void see(Span value) {
        if (seen < VALUES) {
            classify(value);
        }
    }

    private void classify(Span value) {
        if (value.length() <= LONGEST && hasDigit(value)) {
            if (NumberKeys.looksLikeOne(value)) {
                numbers++;
            } else if (TimeKeys.misleadsAsText(value.toString())) {
                times++;
            }
        }
        if (++seen == VALUES) {
            finish();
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
        if (2 * numbers > seen || 4 * times > seen) {
            String type = numbers > times ? "number" : "time";
            notices.accept("Column " + Texts.quote(key.column()) + " looks like " + type
                    + "s, but is compared as text. Pass " + key.flag(type) + ", or :text to keep this order.");
        }
        numbers = 0;
        times = 0;
    }
}
