package io.github.ovcsort.internal.codec.library;

import io.github.ovcsort.internal.codec.value.ValueWriter;

import io.github.ovcsort.internal.codec.value.ValueReader;

import io.github.ovcsort.internal.codec.value.ValueCodec;

import io.github.ovcsort.internal.codec.value.SimpleCodec;


import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.util.LinkedCaseInsensitiveMap;

/** The map in which Spring's {@code DatabaseClient} and {@code JdbcTemplate} give a row. */
final class SpringCodecs implements CodecProvider {
    @Override
    public @Nullable ValueCodec codecFor(Class<?> type) {
        return type == LinkedCaseInsensitiveMap.class
                ? SimpleCodec.mutable(SpringCodecs::writeRow, SpringCodecs::readRow)
                : null;
    }

    private static void writeRow(LinkedCaseInsensitiveMap<?> row, ValueWriter out) {
        out.writeSchema(row.getLocale(), LinkedCaseInsensitiveMap.class);
        out.writeCount(row.size());
        row.forEach((column, value) -> {
            out.writeText(column);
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
