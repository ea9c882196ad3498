package io.github.ovcsort.files.internal.flow;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.table.RowReader;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One element for each row: {@code element} makes it from the row that {@code reader} stands on. */
public record RowCursor<T>(RowReader reader, Supplier<T> element) implements ReadingFlux.Cursor<T> {
    @Override
    public @Nullable T next() {
        if (!reader.next()) {
            return null;
        }
        try {
            return element.get();
        } catch (FileException e) {
            throw reader.explain(e);
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
