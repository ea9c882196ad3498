package io.github.ovcsort.internal.bytes;

import io.github.ovcsort.internal.accessor.Accessors;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Lets a message name an option without knowing who will read it. The name is marked where the message is made, and
 * spelled where the message leaves the library: a {@code SortException}, an {@link OptionException} and a listener give
 * it as Java, and a front end may {@linkplain #respell spell it} in its own way.
 *
 * <p>The marks are Unicode's annotation characters. {@link Texts#escape} spells those out, so users' text has none.
 */
public final class Wording {
    private static final Pattern MARK =
            Pattern.compile("\uFFF9([^\uFFF9-\uFFFB]*)(?:\uFFFA([^\uFFF9-\uFFFB]*))?\uFFFB");

    /** A listener that spells options itself, and so gets messages with their marks. */
    public interface Speller extends Consumer<String> {}

    private Wording() {}

    /** Marks the name of an option, as Java has it. */
    public static String option(String inJava) {
        return '\uFFF9' + inJava + '\uFFFB';
    }

    /** Marks words together with those that take their place outside Java. */
    public static String option(String inJava, String elsewhere) {
        return option(inJava + '\uFFFA' + elsewhere);
    }

    public static String inJava(String marked) {
        return MARK.matcher(marked).replaceAll("$1");
    }

    /** Wraps a user's listener, which must not see marks. */
    public static Consumer<String> inJava(Consumer<String> listener) {
        return listener instanceof Speller ? listener : marked -> listener.accept(inJava(marked));
    }

    /** Spells options outside Java. The map has the front end's name for each that was marked with none. */
    public static String respell(String marked, Map<String, String> names) {
        return MARK.matcher(marked)
                .replaceAll(mark -> Matcher.quoteReplacement(
                        Objects.requireNonNullElse(mark.group(2), names.getOrDefault(mark.group(1), mark.group(1)))));
    }

    /** The message of a failure with its marks, to respell or to make part of another message. */
    public static String of(Throwable failure) {
        return String.valueOf(Accessors.has(failure) ? Accessors.valueOf(failure) : failure.getMessage());
    }
}
