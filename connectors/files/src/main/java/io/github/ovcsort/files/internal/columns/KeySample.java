package io.github.ovcsort.files.internal.columns;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.key.Keys;
import io.github.ovcsort.files.internal.key.RowKeys;
import io.github.ovcsort.files.internal.key.ValueSample;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.Look;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey.ValueType;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan.Use;
import io.github.ovcsort.files.internal.key.value.KeyRules;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Place;
import io.github.ovcsort.files.internal.scan.RowScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.Sizes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Looks at the first values of a plan's untyped keys, before any row is sorted. How far it reads depends on the files alone,
 * so the order does not change with the budget. JSON is left out, as its values say what they are.
 */
public final class KeySample {
    private static final int VALUES = 1000;
    private static final int FIRST_BYTES = 32 * Sizes.KIB;

    /** Only a column that is nearly empty, or very long rows, get this far. */
    private static final int MOST_BYTES = 2 * Sizes.MIB;

    private final KeyPlan plan;
    private final KeyRules rules;
    private final List<ColumnKey> untyped = new ArrayList<>();
    private final List<ValueSample> samples = new ArrayList<>();
    private int bytesLeft = MOST_BYTES;

    public KeySample(KeyPlan plan, KeyRules rules) {
        this.plan = plan;
        this.rules = rules;
        for (int i = 0; i < plan.keys().size(); i++) {
            if (plan.keys().get(i).type() == ValueType.UNTYPED) {
                untyped.add(plan.keys().get(i));
                samples.add(new ValueSample(plan.keys().get(i), plan.useOf(i), rules));
            }
        }
    }

    public boolean wantsMore() {
        for (ValueSample sample : samples) {
            if (sample.size() < VALUES) {
                return bytesLeft > 0;
            }
        }
        return false;
    }

    /** Adds the rows that lie ahead of a reader, and leaves them unread. */
    public void peek(RowReader reader) {
        int end = 0;
        long seenRows = 0;
        boolean more = reader.format() != Format.JSONL;
        for (int size = Math.min(FIRST_BYTES, bytesLeft); more && wantsMore(); size = Math.min(4 * size, bytesLeft)) {
            byte[] head = reader.scanner().peek(size);
            more = head.length == size && size < bytesLeft;
            end = head.length;
            byte[] bytes = Arrays.copyOf(head, end + RowScanner.SPARE);
            bytes[end] = '\n';
            RowReader rows = reader.copy(new Findings());
            rows.load(bytes, end, true);
            seenRows = add(
                    rows,
                    seenRows,
                    head.length == size ? size : Long.MAX_VALUE,
                    VALUES,
                    () -> reader.scanner().relocate(rows.scanner().where()));
        }
        bytesLeft -= end;
    }

    /** Reads all the rows of a reader. */
    public void readAll(RowReader reader) {
        add(reader, 0, Long.MAX_VALUE, Long.MAX_VALUE, reader.scanner());
    }

    /** Passes over {@code seen} rows, stops at one that may be cut short at {@code cut}, and returns how many it has seen. */
    private long add(RowReader rows, long seen, long cut, long most, Place place) {
        KeyPlan onlyFinding =
                new KeyPlan(untyped, 0, KeyPlan.Rest.ARRIVAL, plan.ordering(), plan.lines(), Use.ORDER, untyped.size());
        Span value = new Span();
        long row = 0;
        try {
            RowKeys keys = FileKeys.of(new Keys(onlyFinding, rules, notice -> {}, new Findings()), rows);
            while ((most > VALUES || wantsMore())
                    && rows.nextRow()
                    && rows.scanner().bytesScanned() < cut) {
                if (row++ < seen || !findValues(keys, rows)) {
                    continue;
                }
                for (int key = 0; key < samples.size(); key++) {
                    if (samples.get(key).size() < most) {
                        samples.get(key).add(keys.text(key, value), place);
                    }
                }
            }
        } catch (FileException e) {
            // The sample ends here. If it is more than a quote that was cut short, reading the rows says so.
        }
        return Math.max(row, seen);
    }

    /** Returns false for a row that will be set aside. */
    private static boolean findValues(RowKeys keys, RowReader rows) {
        try {
            keys.key();
            return true;
        } catch (FileException e) {
            if (!rows.setAside(e)) {
                throw e;
            }
            return false;
        }
    }

    /** One for each key of the plan. It fails if the values of one would mislead as text. */
    public List<Look> looks() {
        List<Look> looks = new ArrayList<>();
        int next = 0;
        for (ColumnKey key : plan.keys()) {
            looks.add(key.type() == ValueType.UNTYPED ? samples.get(next++).look() : Look.UNSEEN);
        }
        return looks;
    }
}
