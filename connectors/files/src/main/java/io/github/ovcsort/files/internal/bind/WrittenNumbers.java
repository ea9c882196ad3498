package io.github.ovcsort.files.internal.bind;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.BitSet;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.databind.ObjectMapper;

/** Reads numbers for Jackson as the command does: with separators of thousands, and with a decimal point or comma. */
final class WrittenNumbers {
    private static final Set<Class<?>> OTHER_NUMBERS =
            Set.of(short.class, int.class, long.class, float.class, double.class, OptionalDouble.class);

    private final DecimalMark mark;

    /** The table, if semicolons split it and nothing says what its points mean. */
    private final @Nullable CsvReader doubted;

    /** The columns that have shown a point which cannot separate thousands. */
    private final BitSet settled = new BitSet();

    WrittenNumbers(DecimalMark mark, RowReader rows) {
        this.mark = mark;
        this.doubted = mark == DecimalMark.UNSTATED
                        && rows instanceof CsvReader table
                        && table.csv().delimiter() == ';'
                ? table
                : null;
    }

    /** Otherwise Jackson reads numbers rightly by itself. */
    boolean isNeeded() {
        return mark != DecimalMark.UNSTATED || doubted != null;
    }

    static boolean isNumber(Class<?> type) {
        return OTHER_NUMBERS.contains(type) || Number.class.isAssignableFrom(type);
    }

    ObjectMapper applyTo(ObjectMapper mapper) {
        TextReading.Reader reader = (parser, type) -> plain(parser.getString(), columnOf(parser));
        return isNeeded()
                ? mapper.rebuild()
                        .addModule(TextReading.module("numbers", WrittenNumbers::isNumber, reader))
                        .build()
                : mapper;
    }

    private int columnOf(JsonParser parser) {
        TokenStreamContext place = parser.streamReadContext();
        return Math.max(
                0,
                doubted == null || place.inArray()
                        ? place.getCurrentIndex()
                        : doubted.names().indexOf(place.currentName()));
    }

    /** The number as Java writes it. Text that is no number is left for Jackson to refuse. */
    String plain(String text, int column) {
        if (text.chars().allMatch(Character::isDigit)) {
            return text;
        }
        Span number = new Span().set(text);
        if (!NumberKeys.write(number, mark, new ByteSink())) {
            String objection = NumberKeys.objection(number, mark);
            if (objection.isEmpty()) {
                return text;
            }
            throw new FileException(Texts.quote(text) + " " + objection);
        }
        if (doubted != null && text.contains(".") && !settled.get(column)) {
            requireFraction(text, doubted.firstValues(column));
            settled.set(column);
        }
        NumberKeys.undress(number, mark);
        return number.toString().replace(',', '.');
    }

    /** An element cannot be taken back, so only the first rows can speak for a doubtful point. */
    private static void requireFraction(String text, Stream<String> firstValues) {
        if (!hasFraction(text) && firstValues.noneMatch(WrittenNumbers::hasFraction)) {
            throw new FileException(Texts.quote(text) + " is ambiguous between semicolons. Pass "
                    + OptionName.DECIMAL_COMMA + " if the point separates thousands, or " + OptionName.DECIMAL_POINT
                    + " if it starts a fraction.");
        }
    }

    private static boolean hasFraction(String text) {
        return NumberKeys.hasFraction(new Span().set(text));
    }
}
