package io.github.ovcsort.kafka.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import org.jspecify.annotations.Nullable;

/** The JDK's strict decoder, without an exception for each of a topic's binary values. */
public final class Utf8 {
    private Utf8() {}

    public static boolean isValid(byte[] bytes, int from, int to) {
        return characters(bytes, from, to) != null;
    }

    /** Null unless the bytes are UTF-8. */
    public static @Nullable String decode(byte[] bytes, int from, int to) {
        CharBuffer text = characters(bytes, from, to);
        return text == null ? null : text.toString();
    }

    private static @Nullable CharBuffer characters(byte[] bytes, int from, int to) {
        CharBuffer text = CharBuffer.allocate(to - from);
        ByteBuffer encoded = ByteBuffer.wrap(bytes, from, to - from);
        return UTF_8.newDecoder().decode(encoded, text, true).isError() ? null : text.flip();
    }
}
