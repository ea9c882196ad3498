package io.github.ovcsort.files.internal.key;

import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * How numbers and times are written, and where values go that are neither.
 *
 * @param zone that of times without an offset, or null for UTC
 */
public record KeyRules(
        DecimalMark decimalMark,
        @Nullable TimeFormat timeFormat,
        @Nullable ZoneId zone,
        Invalid invalid) {
    public static final KeyRules DEFAULTS = new KeyRules(DecimalMark.UNSTATED, null, null, Invalid.ERROR);

    /** Unstated, the mark is a point, but a number that a decimal comma would explain as well is refused. */
    public enum DecimalMark {
        UNSTATED,
        POINT,
        COMMA
    }

    /** What becomes of a value that is not of its column's type. */
    public enum Invalid {
        ERROR,
        FIRST,
        LAST
    }

    public KeyRules with(DecimalMark decimalMark) {
        return new KeyRules(decimalMark, timeFormat, zone, invalid);
    }

    public KeyRules with(TimeFormat timeFormat) {
        return new KeyRules(decimalMark, timeFormat, zone, invalid);
    }

    public KeyRules with(ZoneId zone) {
        return new KeyRules(decimalMark, timeFormat, zone, invalid);
    }

    public KeyRules with(Invalid invalid) {
        return new KeyRules(decimalMark, timeFormat, zone, invalid);
    }
}
