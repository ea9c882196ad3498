package io.github.ovcsort.files.internal.key;

import io.github.ovcsort.files.internal.key.value.TextKeys;
import io.github.ovcsort.files.internal.scan.JsonMembers;
import io.github.ovcsort.files.internal.scan.JsonStrings;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * One form for all the ways to write a JSON value: blanks, escapes and the order of members do not count. An instance
 * serves one level of nesting, and keeps its buffers from row to row.
 */
final class CanonicalJson {
    private static final Comparator<Span> BY_BYTES =
            (a, b) -> Arrays.compareUnsigned(a.bytes, a.from, a.to, b.bytes, b.from, b.to);

    private final JsonMembers members = new JsonMembers();
    private Span[] forms = {};
    private @Nullable CanonicalJson nested;

    /** The value is valid, in UTF-8, and has no blanks around it. It may move {@code value}. */
    void write(Span value, ByteSink sink) {
        byte first = value.bytes[value.from];
        if (first == '"') {
            sink.writeByte(first);
            value.set(value.bytes, value.from + 1, value.to - 1);
            TextKeys.write(value.contains('\\') ? JsonStrings.unescape(value) : value, sink);
        } else if (first == '{' || first == '[') {
            sink.writeByte(first);
            nested = nested == null ? new CanonicalJson() : nested;
            members.open(value);
            if (first == '{') {
                writeMembers(nested, sink);
            }
            while (members.next()) {
                nested.write(members.value, sink);
            }
            sink.writeByte(TextKeys.END);
        } else {
            TextKeys.write(value, sink);
        }
    }

    /** Writes them as they come, then sorted behind that, and moves the sorted ones to the front. */
    private void writeMembers(CanonicalJson inner, ByteSink sink) {
        int start = sink.size();
        int count = 0;
        while (members.next()) {
            Span form = form(count++);
            form.from = sink.size();
            inner.write(members.name, sink);
            inner.write(members.value, sink);
            form.to = sink.size();
        }
        int end = sink.size();
        byte[] bytes = sink.reserve(end - start);
        for (int i = 0; i < count; i++) {
            forms[i].set(bytes, forms[i].from, forms[i].to);
        }
        Arrays.sort(forms, 0, count, BY_BYTES);
        for (int i = 0, at = end; i < count; at += forms[i++].length()) {
            System.arraycopy(bytes, forms[i].from, bytes, at, forms[i].length());
        }
        System.arraycopy(bytes, end, bytes, start, end - start);
    }

    private Span form(int place) {
        if (place == forms.length) {
            forms = Arrays.copyOf(forms, 2 * place + 1);
            for (int i = place; i < forms.length; i++) {
                forms[i] = new Span();
            }
        }
        return forms[place];
    }
}
