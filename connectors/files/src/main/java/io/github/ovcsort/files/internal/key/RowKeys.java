package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.value.TextKeys;
import io.github.ovcsort.files.internal.scan.JsonScanner.Kind;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Makes the keys of one input's rows. */
public abstract class RowKeys {
    /** How many of the keys are compared. The others are only found. */
    public final int compared;

    private final ByteSink sink = new ByteSink();
    private final int lastGroupKey;
    private final KeyPlan.Rest rest;
    private boolean hadNull;
    private int groupEnd;
    private int restStart;

    public RowKeys(KeyPlan plan) {
        this.compared = plan.compared();
        this.lastGroupKey = plan.groupKeys() - 1;
        this.rest = plan.rest();
    }

    /** Writes the current row's key, and returns whether a column of it is null. */
    public abstract boolean write(ByteSink sink);

    /** Points {@code span} at a key's value as the row has it, with its quotes. The key must have been written. */
    public abstract Span raw(int key, Span span);

    /** As {@link #raw}, but the value as it is compared. It is empty if it is null. */
    public abstract Span text(int key, Span span);

    public abstract ColumnEncoder encoder(int key);

    /** The column or field, counted from 0, in which a key starts. JSON has none. */
    public int firstColumn(int key) {
        return -1;
    }

    /** Whether a key takes in all of this column or field of the row, counted from 0. */
    public boolean covers(int key, int column) {
        return false;
    }

    /** The type of a key's value in JSON. All that other formats have is a string. */
    public Kind kind(int key) {
        return Kind.STRING;
    }

    /** To be called after each column of the key. */
    public final void endKey(int key, ByteSink sink) {
        if (key == lastGroupKey) {
            groupEnd = sink.size();
        }
    }

    /** To be called after the last column. Returns whether the whole row is to follow. */
    public final boolean beginRest(ByteSink sink) {
        restStart = sink.size();
        return rest != KeyPlan.Rest.ARRIVAL;
    }

    /** To be called after the values of a whole row. */
    public final void endRest(ByteSink sink) {
        if (rest == KeyPlan.Rest.ROW_REVERSED) {
            sink.writeByte(0);
            TextKeys.invert(sink, restStart);
        }
    }

    /** Where in its sink the columns of the last key end that make its group. */
    public final int groupEnd() {
        return groupEnd;
    }

    /** Where in its sink the columns of the last key end. */
    public final int restStart() {
        return restStart;
    }

    /** The key of the row that the input stands on. */
    public final byte[] key() {
        sink.setSize(0);
        hadNull = write(sink);
        return Arrays.copyOf(sink.array(), sink.size());
    }

    /** Whether a column of the last key was null. */
    public final boolean hadNull() {
        return hadNull;
    }

    /** The place and text of a value in this row whose blanks are no part of the key, or null. */
    public @Nullable String paddedValue() {
        return null;
    }

    /** To be called after the input's last row. */
    public void finish() {}
}
