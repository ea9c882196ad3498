package io.github.ovcsort.files.internal.key.syntax;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Texts;
import java.text.Collator;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What is said of all the keys of a job.
 *
 * @param letters the order of each key that has none of its own
 * @param separator the byte between the fields of a line, or {@link #BLANKS}
 * @param stable whether lines with equal keys keep their order, in place of being compared whole
 * @param zeroEnded whether lines end in a zero byte
 * @param locale the language whose order text takes, or null for that of its bytes
 */
public record Ordering(
        Letters letters,
        int separator,
        boolean stable,
        boolean zeroEnded,
        @Nullable Locale locale) {
    /** A field is some blanks, and what follows them up to the next. */
    public static final int BLANKS = -1;

    public static final Ordering DEFAULTS = new Ordering(Letters.NONE, BLANKS, false, false, null);

    public boolean hasSeparator() {
        return separator != BLANKS;
    }

    public Ordering with(Letters letters) {
        return new Ordering(letters, separator, stable, zeroEnded, locale);
    }

    public Ordering withSeparator(int separator) {
        return new Ordering(letters, separator, stable, zeroEnded, locale);
    }

    public Ordering asStable() {
        return new Ordering(letters, separator, true, zeroEnded, locale);
    }

    public Ordering asZeroEnded() {
        return new Ordering(letters, separator, stable, true, locale);
    }

    /** Fails for a language whose order the JDK does not know, since it would give the English one without a word. */
    public Ordering with(Locale locale) {
        for (Locale known : Collator.getAvailableLocales()) {
            if (known.getLanguage().equals(locale.getLanguage())) {
                return new Ordering(letters, separator, stable, zeroEnded, locale);
            }
        }
        throw new OptionException(
                "The order of the language " + Texts.quote(locale.toLanguageTag()) + " is not known. Give "
                        + OptionName.LOCALE + " a language such as de or sv-SE, or en for the usual order of accents.");
    }
}
