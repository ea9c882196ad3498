package io.github.ovcsort.internal.codec.library;

import io.github.ovcsort.internal.codec.value.Heap;
import io.github.ovcsort.internal.codec.value.SimpleCodec;
import io.github.ovcsort.internal.codec.value.ValueCodec;
import io.github.ovcsort.internal.codec.value.ValueReader;
import io.github.ovcsort.internal.codec.value.ValueWriter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** The map in which Spring's {@code DatabaseClient} and {@code JdbcTemplate} give a row. */
final class SpringCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        return type == LinkedCaseInsensitiveMap.class
                ? SimpleCodec.mutable(SpringCodecs::writeRow, SpringCodecs::readRow)
                        .plus(2 * Heap.COLLECTION)
                : null;
    }

    private static void writeRow(LinkedCaseInsensitiveMap<?> row, ValueWriter out) {
        out.writeSchema(row.getLocale(), LinkedCaseInsensitiveMap.class);
        out.writeSize(row.size(), 2 * Heap.NODE + Heap.STRING);
        row.forEach((column, value) -> {
            out.writeText(column);
            out.addHeap(2L * column.length()); // A second map has each name in lower case.
            out.writeField(column, value);
        });
    }

    private static LinkedCaseInsensitiveMap<?> readRow(ValueReader in) {
        Locale locale = (Locale) in.readShared();
        int columns = in.readCount();
        LinkedCaseInsensitiveMap<@Nullable Object> row = new LinkedCaseInsensitiveMap<>(columns, locale);
        for (int i = 0; i < columns; i++) {
            row.put(in.readText(), in.read());
        }
        return row;
    }
}
