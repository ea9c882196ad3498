package io.github.ovcsort.files.internal.columns;

import io.github.ovcsort.files.internal.key.Keys;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.Format;
import io.github.ovcsort.files.internal.table.RowReader;
import java.util.function.Consumer;

/** Finds a job's keys in the rows of a file. */
public final class FileKeys {
    private FileKeys() {}

    /** Fails if the file's header lacks a column. */
    public static RowKeys of(Keys keys, RowReader reader, KeyRules rules, Consumer<String> notices) {
        if (reader instanceof CsvReader csv) {
            return new CsvKeys(csv, keys.encoders(), keys.plan(), rules, notices);
        }
        if (reader.format() != Format.JSONL) {
            return new LineKeys(reader, keys.encoders(), keys.plan(), keys.neverSeen());
        }
        Span row = new Span();
        return keys.ofJson(() -> reader.scanner().content(row), reader.decoder());
    }
}
