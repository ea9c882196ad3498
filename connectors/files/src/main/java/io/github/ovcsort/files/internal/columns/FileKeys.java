package io.github.ovcsort.files.internal.columns;

import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.key.Keys;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.RowReader;

/** Finds a job's keys in the rows of a file. */
public final class FileKeys {
    private FileKeys() {}

    /** Fails if the file's header lacks a column. */
    public static RowKeys of(Keys keys, RowReader reader) {
        if (reader instanceof CsvReader csv) {
            return new CsvKeys(csv, keys);
        }
        if (reader.format() != Format.JSONL) {
            return new LineKeys(reader, keys);
        }
        Span row = new Span();
        return keys.ofJson(() -> reader.content(row), reader.decoder());
    }
}
