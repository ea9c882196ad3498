package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.JsonScanner;
import io.github.ovcsort.files.internal.scan.JsonScanner.Kind;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.scan.TextDecoder;
import io.github.ovcsort.files.internal.table.Names;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Keys from the fields of JSON values. With none named, the key is the value's text. */
final class JsonKeys extends RowKeys {
    /** Notes which fields the rows of all inputs have, since no header says so. */
    static final class Fields {
        private static final int ROWS_FOR_NAMES = 100;

        private final Set<String> names = new LinkedHashSet<>();
        private long present;
        private long rows;
        private String firstPlace = "";

        void requireAll(ColumnEncoder[] encoders) {
            int missing = Long.numberOfTrailingZeros(~present);
            if (rows == 0 || missing >= encoders.length) {
                return;
            }
            ColumnKey key = encoders[missing].key;
            boolean dotted = key.column().contains(".") && !key.column().startsWith("/");
            throw new FileException(firstPlace + " and on: no row has the field " + Texts.quote(key.column()) + ". "
                    + (names.isEmpty() ? "The rows have no fields." : "The first rows have " + Names.list(names) + ".")
                    + (dotted
                            ? " Reach a nested field with a JSON Pointer: /"
                                    + Texts.escape(key.column().replace('.', '/'))
                            : key.syntaxAdvice()));
        }
    }

    private final Supplier<Span> rows;
    private final TextDecoder decoder;
    private final ColumnEncoder[] encoders;
    private final Fields fields;
    private final JsonScanner json;
    private final Span value = new Span();

    JsonKeys(Supplier<Span> rows, TextDecoder decoder, ColumnEncoder[] encoders, Fields fields) {
        this.rows = rows;
        this.decoder = decoder;
        this.encoders = encoders;
        this.fields = fields;
        List<JsonPath> paths = new ArrayList<>();
        for (ColumnEncoder encoder : encoders) {
            paths.add(JsonPath.of(encoder.key.column()));
        }
        this.json = new JsonScanner(paths, decoder);
    }

    @Override
    boolean write(ByteSink sink) {
        if (fields.rows++ == 0) {
            fields.firstPlace = decoder.place().where();
        }
        Span row = rows.get();
        json.collectNames(fields.rows <= Fields.ROWS_FOR_NAMES ? fields.names : null);
        json.scan(row);
        if (encoders.length == 0) {
            TextKeys.write(decoder.toUtf8(row.trim()), sink);
        }
        boolean hasNull = false;
        for (int i = 0; i < encoders.length; i++) {
            Kind kind = json.kind(i);
            fields.present |= kind == Kind.MISSING ? 0 : 1L << i;
            hasNull |= (kind == Kind.MISSING || kind == Kind.NULL)
                    ? encoders[i].writeNull(sink)
                    : encoders[i].writeJson(kind, json.value(i, value), decoder.place(), sink);
        }
        return hasNull;
    }
}
