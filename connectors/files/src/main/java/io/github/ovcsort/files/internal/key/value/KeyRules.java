package io.github.ovcsort.files.internal.key.value;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.Look;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.resume.Work;
import io.github.ovcsort.internal.bytes.Texts;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How numbers and times are written, and where values go that are neither.
 *
 * @param zone that of times without an offset, or null if they must not meet times that have one
 */
public record KeyRules(
        DecimalMark decimalMark,
        @Nullable TimeFormat timeFormat,
        @Nullable ZoneId zone,
        Invalid invalid) implements Work.Spec {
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

    /** Remarks on the rules that none of the keys can use. In {@code json}, a key of any type can meet an invalid value. */
    public void remarkOnIdle(List<ColumnKey> keys, boolean json, Consumer<String> notices) {
        boolean numbers = false;
        boolean times = false;
        for (ColumnKey key : keys) {
            boolean unseen = key.type() == ValueType.UNTYPED && key.look() == Look.UNSEEN;
            numbers |= key.type() == ValueType.NUMBER
                    || key.type() == ValueType.SIZE
                    || key.look().isNumeric()
                    || (unseen && !json);
            times |= key.type() == ValueType.TIME || key.look() == Look.TIMES || unseen;
            if (key.ignoreCase() && key.type().isParsed()) {
                notices.accept(":ignore-case has no effect on " + Texts.quote(key.column())
                        + ", which is not compared as text. Leave it out.");
            }
        }
        if (decimalMark != DecimalMark.UNSTATED && !numbers) {
            notices.accept(idle(
                    decimalMark == DecimalMark.COMMA ? OptionName.DECIMAL_COMMA : OptionName.DECIMAL_POINT,
                    byType("number")));
        }
        if (timeFormat != null && !times) {
            notices.accept(idle(OptionName.TIME_FORMAT, byType("time")));
        }
        if (zone != null && !times) {
            notices.accept(idle(OptionName.ZONE, byType("time")));
        }
        if (invalid != Invalid.ERROR && !numbers && !times && (!json || keys.isEmpty())) {
            notices.accept(idle(OptionName.INVALID, byType("number") + " or " + byType("time")));
        }
    }

    private static String idle(OptionName setting, String remedy) {
        return setting + " has no effect on the order without a key of its type. Pass " + remedy + ".";
    }

    private static String byType(String type) {
        return OptionName.KEY.with("COLUMN:" + type, OptionName.literal("COLUMN:" + type));
    }

    /** These rules, with what {@code other} states of numbers and times in place of their own. */
    public KeyRules withStated(KeyRules other) {
        return new KeyRules(
                other.decimalMark == DecimalMark.UNSTATED ? decimalMark : other.decimalMark,
                other.timeFormat == null ? timeFormat : other.timeFormat,
                other.zone == null ? zone : other.zone,
                invalid);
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

    @Override
    public void addTo(Work work) {
        work.add(OptionName.DECIMAL_MARK, decimalMark)
                .add(OptionName.TIME_FORMAT, timeFormat)
                .add(OptionName.ZONE, zone)
                .add(OptionName.INVALID, invalid);
    }
}
