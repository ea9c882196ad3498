package io.github.ovcsort.files.internal.sort;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.key.ColumnEncoder;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.key.syntax.KeyPlan;
import io.github.ovcsort.files.internal.key.value.NumberKeys;
import io.github.ovcsort.files.internal.key.value.TextKeys;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stops a join or a diff on an untyped key where a row has no match by its text, but would have one by its value, as
 * {@code 007} has in {@code 7}. The keys end in their spellings, so all those of one value follow each other.
 */
final class SpellingCheck {
    private final List<ColumnKey> columns;
    private final List<String> inputs;
    private final ByteSink latest = new ByteSink();

    /** A bit for each input that has the latest key. */
    private int sides;

    /** For each input, one of its keys with the latest value, and one that the other input lacks. Null where there is none. */
    private final byte[] @Nullable [] any = new byte[2][];

    private final byte[] @Nullable [] unmatched = new byte[2][];

    SpellingCheck(KeyPlan plan, List<String> inputs) {
        this.columns =
                plan.keys().stream().filter(ColumnEncoder::defersSpelling).toList();
        this.inputs = inputs;
    }

    /** Takes the columns of the next key in order, from input 0 or 1. */
    void take(byte[] bytes, int from, int to, int side) {
        int shared = columns.isEmpty() ? -1 : Arrays.mismatch(latest.array(), 0, latest.size(), bytes, from, to);
        if (shared >= 0) {
            if (latest.size() > 0 && shared >= startOfSpellings(latest.array(), latest.size())) {
                endSpelling();
            } else {
                end();
            }
            sides = 0;
            latest.setSize(0);
            latest.write(bytes, from, to - from);
        }
        sides |= 1 << side;
    }

    private int startOfSpellings(byte[] key, int end) {
        int at = end - 1;
        for (int left = columns.size(); left > 0; left -= key[at] == TextKeys.END ? 1 : 0) {
            at--;
        }
        return at;
    }

    private void endSpelling() {
        for (int side = 0; side < 2; side++) {
            if ((sides & (1 << side)) != 0) {
                any[side] = Arrays.copyOf(latest.array(), latest.size());
                unmatched[side] = sides == 1 << side ? any[side] : unmatched[side];
            }
        }
    }

    /** Ends the latest value. */
    void end() {
        if (any[0] == null && any[1] == null) {
            return;
        }
        endSpelling();
        for (int side = 0; side < 2; side++) {
            byte[] lone = unmatched[side];
            byte[] other = any[1 - side];
            if (lone != null && other != null) {
                throw side == 0 ? failure(lone, other) : failure(other, lone);
            }
        }
        Arrays.fill(any, null);
        Arrays.fill(unmatched, null);
    }

    private FileException failure(byte[] first, byte[] second) {
        String[] own = spellingsOf(first);
        String[] theirs = spellingsOf(second);
        int column = Arrays.mismatch(own, theirs);
        ColumnKey key = columns.get(column);
        boolean time = !key.look().isNumeric() && !NumberKeys.looksLikeOne(new Span().set(own[column]));
        return new FileException(inputs.get(0) + " has " + Texts.quote(own[column]) + " in column " + key.name()
                + " where " + inputs.get(1) + " has " + Texts.quote(theirs[column]) + ". Pass "
                + key.flag(time ? "time" : "number") + " if they are the same, or " + key.flag("text") + " if not.");
    }

    private String[] spellingsOf(byte[] key) {
        int from = startOfSpellings(key, key.length) + 1;
        return new String(key, from, key.length - from, UTF_8).split(String.valueOf((char) TextKeys.END), -1);
    }
}
