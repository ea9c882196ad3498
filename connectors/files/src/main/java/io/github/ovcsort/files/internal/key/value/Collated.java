package io.github.ovcsort.files.internal.key.value;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.key.Collation;
import java.text.Collator;
import java.util.Locale;

/** Text in the order of a language. It belongs to one thread at a time. */
public final class Collated {
    private final Collator collator;
    private final boolean ignoreCase;
    private final Span utf8 = new Span();

    public Collated(Locale locale, boolean ignoreCase) {
        this.collator = Collator.getInstance(locale);
        this.ignoreCase = ignoreCase;
        collator.setDecomposition(Collator.CANONICAL_DECOMPOSITION);
        collator.setStrength(ignoreCase ? Collator.SECONDARY : Collator.TERTIARY);
    }

    /** Texts that the language cannot tell apart go by code point, so that {@code -u} or a join never takes them for one. */
    public void write(String text, ByteSink sink) {
        Collation.write(collator.getCollationKey(text).toByteArray(), sink);
        if (ignoreCase) {
            TextKeys.writeFolded(utf8.set(text), sink);
        } else {
            TextKeys.write(utf8.set(text), sink);
        }
    }
}
