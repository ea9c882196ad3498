package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.value.TextKeys;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.files.internal.scan.JsonMembers;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.JsonScanner;
import io.github.ovcsort.files.internal.scan.JsonScanner.Kind;
import io.github.ovcsort.files.internal.scan.Names;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.scan.TextDecoder;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keys from the fields of JSON values. With none named, the key is the value's text. */
final class JsonKeys extends RowKeys {
    /** Notes which fields the rows of all inputs have, since no header says so. */
    static final class Fields {
        private static final int ROWS_FOR_NAMES = 100;

        private final Set<String> names = new LinkedHashSet<>();
        private final Fact<Long> present;
        private final Fact<Integer> rowsNamed;
        private String firstPlace = "";

        Fields(Findings findings) {
            this.present = findings.fact(0L);
            this.rowsNamed = findings.fact(0);
        }

        /** Returns where the names of this row's fields go, if it is among the first. */
        @Nullable
        Set<String> beginRow(Place place) {
            int rows = rowsNamed.get();
            if (rows == ROWS_FOR_NAMES) {
                return null;
            }
            firstPlace = rows == 0 ? place.where() : firstPlace;
            rowsNamed.set(rows + 1);
            return names;
        }

        void requireAll(ColumnEncoder[] encoders) {
            int missing = Long.numberOfTrailingZeros(~present.get());
            if (rowsNamed.get() == 0 || missing >= encoders.length) {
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
    private final @Nullable CanonicalJson canonical;

    JsonKeys(Supplier<Span> rows, TextDecoder decoder, ColumnEncoder[] encoders, KeyPlan plan, Fields fields) {
        super(plan);
        this.rows = rows;
        this.decoder = decoder;
        this.encoders = encoders;
        this.fields = fields;
        this.canonical = plan.matching() ? new CanonicalJson() : null;
        List<JsonPath> paths = new ArrayList<>();
        for (ColumnEncoder encoder : encoders) {
            paths.add(JsonPath.of(encoder.key.column()));
        }
        this.json = new JsonScanner(paths, decoder);
    }

    @Override
    public boolean write(ByteSink sink) {
        Span row = rows.get();
        json.collectNames(fields.beginRow(decoder.place()));
        json.scan(row);
        boolean hasNull = false;
        for (int i = 0; i < encoders.length; i++) {
            Kind kind = json.kind(i);
            if (kind != Kind.MISSING && (fields.present.get() & (1L << i)) == 0) {
                fields.present.set(fields.present.get() | (1L << i));
            }
            if (kind != Kind.MISSING && !encoders[i].comparesBytes()) {
                decoder.toUtf8(json.written(i, value));
            }
            if (i >= compared) {
                continue;
            }
            hasNull |= (kind == Kind.MISSING || kind == Kind.NULL)
                    ? encoders[i].writeNull(sink)
                    : encoders[i].writeJson(kind, json.value(i, value), decoder.place(), sink);
            endKey(i, sink);
        }
        if (beginRest(sink)) {
            if (canonical != null) {
                canonical.write(decoder.toUtf8(JsonMembers.valueOf(row)), sink);
            } else {
                TextKeys.write(row.trim(), sink);
            }
            endRest(sink);
        }
        return hasNull;
    }

    @Override
    public ColumnEncoder encoder(int key) {
        return encoders[key];
    }

    @Override
    public Kind kind(int key) {
        return json.kind(key);
    }

    @Override
    public Span raw(int key, Span span) {
        return json.kind(key) == Kind.MISSING ? span.set(span.bytes, 0, 0) : json.written(key, span);
    }

    @Override
    public Span text(int key, Span span) {
        Kind kind = json.kind(key);
        return kind == Kind.MISSING || kind == Kind.NULL ? span.set(span.bytes, 0, 0) : json.value(key, span);
    }
}
