package io.github.ovcsort.files.internal.flow;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.bridge.ReadingFlux;
import io.github.ovcsort.files.internal.table.RowReader;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One element for each row: {@code element} makes it from the row that {@code reader} stands on. */
public record RowCursor<T>(RowReader reader, Supplier<T> element) implements ReadingFlux.Cursor<T> {
    /** Makes a cursor on a file that is already open, and closes the file if that fails. */
    public static <T> RowCursor<T> on(RowReader reader, Function<RowReader, Supplier<T>> binder) {
        try {
            return new RowCursor<>(reader, binder.apply(reader));
        } catch (RuntimeException e) {
            reader.close();
            throw e;
        }
    }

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
