package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan.Use;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.value.KeyRules.Invalid;
import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.key.value.Quantity;
import io.github.ovcsort.files.internal.key.value.TextKeys;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Kinds;
import io.github.ovcsort.files.internal.scan.Findings.Sighting;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.function.Consumer;

/** Writes the numbers of one column, and sees to it that they have one unit. */
final class NumberColumn {
    // The first byte of a number lies between these, inverted or not.
    private static final int UNIT_FIRST = 0x10;
    private static final int UNIT_LAST = 0xF0;

    private final ColumnKey key;
    private final Invalid invalid;
    private final Kinds units;

    NumberColumn(ColumnKey key, Use use, Invalid invalid, Consumer<String> notices, Findings findings) {
        this.key = key;
        this.invalid = invalid;
        this.units = findings.kinds((first, other) -> {
            String problem = other.text() + " has " + describe(other.kind()) + ", and the first number has "
                    + describe(first.kind()) + ". ";
            boolean untyped = key.type() == ValueType.UNTYPED;
            if (use == Use.MEASURE) {
                throw new FileException(problem + "Convert them to one.");
            }
            if (untyped && use != Use.ORDER) {
                return;
            }
            if (invalid == Invalid.ERROR) {
                throw new FileException(problem + "Fix the cell, or pass " + OptionName.INVALID_LAST
                        + (untyped ? " or " + key.flag("text") : "") + ".");
            }
            notices.accept(problem + "Each unit is sorted apart.");
        });
    }

    /** Writes a number in the key's direction, with or without a unit. It returns false for anything else. */
    boolean write(Span value, DecimalMark mark, Place place, ByteSink sink) {
        String unit = "";
        if (!writeBare(value, mark, sink)) {
            Quantity quantity = Quantity.of(value);
            boolean mayBeCode = invalid != Invalid.ERROR && key.type() != ValueType.UNTYPED;
            if (quantity == null || (mayBeCode && quantity.hasWordForUnit())) {
                return false;
            }
            // The unit goes first, so that a key never depends on the other rows.
            unit = quantity.unit();
            sink.writeByte(invalid == Invalid.FIRST ? UNIT_FIRST : UNIT_LAST);
            TextKeys.write(new Span().set(unit), sink);
            if (!writeBare(quantity.number(), mark, sink)) {
                return false;
            }
        }
        if (units.isNew(unit)) {
            units.see(unit, key.quote(value, place));
        }
        return true;
    }

    /** As {@link #write}, for a number without a unit. */
    boolean writeBare(Span value, DecimalMark mark, ByteSink sink) {
        int start = sink.size();
        boolean valid = NumberKeys.write(value, mark, sink);
        if (key.descending()) {
            TextKeys.invert(sink, start);
        }
        return valid;
    }

    /** That of the first number, which is empty if it has none. */
    String unit() {
        Sighting first = units.first();
        return first == null ? "" : first.kind();
    }

    private static String describe(String unit) {
        return unit.isEmpty() ? "no unit" : "the unit " + Texts.quote(unit);
    }
}
