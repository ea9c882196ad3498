package io.github.ovcsort.files.internal.bind;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.value.KeyRules.DecimalMark;
import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.databind.ObjectMapper;

/** Reads numbers for Jackson as the command does: with separators of thousands, and with a decimal point or comma. */
final class WrittenNumbers {
    private static final Set<Class<?>> OTHER_NUMBERS =
            Set.of(short.class, int.class, long.class, float.class, double.class, OptionalDouble.class);

    private final DecimalMark mark;
    private final ToIntFunction<List<String>> columns;

    /** The table, if semicolons split it and nothing says what its points mean. */
    private final @Nullable CsvReader doubted;

    /** The columns that have shown a point which cannot separate thousands. */
    private final BitSet settled = new BitSet();

    /** {@code columns} gives the table's column for the names that lead to a property, or -1. JSON has no table. */
    WrittenNumbers(DecimalMark mark, @Nullable CsvReader table, ToIntFunction<List<String>> columns) {
        this.mark = mark;
        this.columns = columns;
        this.doubted =
                mark == DecimalMark.UNSTATED && table != null && table.csv().delimiter() == ';' ? table : null;
    }

    /** Otherwise Jackson reads numbers rightly by itself. */
    boolean isNeeded() {
        return mark != DecimalMark.UNSTATED || doubted != null;
    }

    static boolean isNumber(Class<?> type) {
        return OTHER_NUMBERS.contains(type) || Number.class.isAssignableFrom(type);
    }

    ObjectMapper applyTo(ObjectMapper mapper) {
        TextReading.Reader reader = (parser, type) -> plain(parser.getString(), () -> columnOf(parser));
        return isNeeded()
                ? mapper.rebuild()
                        .addModule(TextReading.module("numbers", WrittenNumbers::isNumber, reader))
                        .build()
                : mapper;
    }

    private int columnOf(JsonParser parser) {
        TokenStreamContext place = parser.streamReadContext();
        if (place.inArray()) {
            return place.getCurrentIndex();
        }
        List<String> path = new ArrayList<>();
        for (; place != null && place.inObject(); place = place.getParent()) {
            path.add(0, place.currentName());
        }
        return columns.applyAsInt(path);
    }

    /** The number as Java writes it. Text that is no number is left for Jackson to refuse. */
    String plain(String text, IntSupplier column) {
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
        if (doubted != null && text.contains(".")) {
            requireFraction(text, doubted, column.getAsInt());
        }
        NumberKeys.undress(number, mark);
        return number.toString().replace(',', '.');
    }

    /** An element cannot be taken back, so only the first rows can speak for a doubtful point. */
    private void requireFraction(String text, CsvReader table, int column) {
        if (column >= 0
                && (settled.get(column)
                        || hasFraction(text)
                        || table.firstValues(column).anyMatch(WrittenNumbers::hasFraction))) {
            settled.set(column);
        } else if (!hasFraction(text)) {
            throw new FileException(Texts.quote(text) + " is ambiguous between semicolons. Pass "
                    + OptionName.DECIMAL_COMMA + " if the point separates thousands, or " + OptionName.DECIMAL_POINT
                    + " if it starts a fraction.");
        }
    }

    private static boolean hasFraction(String text) {
        return NumberKeys.hasFraction(new Span().set(text));
    }
}
