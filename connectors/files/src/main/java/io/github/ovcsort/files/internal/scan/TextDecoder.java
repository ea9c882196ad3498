package io.github.ovcsort.files.internal.scan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.scan.Findings.Fact;
import io.github.ovcsort.internal.bytes.Texts;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads values as text. With no encoding given, a value is UTF-8 if it can be, and otherwise Windows-1252. */
public final class TextDecoder {
    private static final char REPLACEMENT = '\uFFFD';

    private final @Nullable Charset charset;
    private final boolean mayBeUtf8;
    private final Place place;
    private final Consumer<String> notices;
    private final Fact<Boolean> noticed;

    public TextDecoder(@Nullable Charset charset, Place place, Consumer<String> notices, Findings findings) {
        this.charset = charset;
        this.mayBeUtf8 = charset == null || charset.equals(UTF_8);
        this.place = place;
        this.notices = notices;
        this.noticed = findings.fact(false);
    }

    /** Where the values come from. */
    public Place place() {
        return place;
    }

    public String decode(Span value) {
        if (mayBeUtf8) {
            String text = value.toString();
            if (text.indexOf(REPLACEMENT) < 0 || isUtf8(value)) {
                return text;
            }
        }
        return charset == null ? decodeWindows1252(value) : decodeDeclared(value, charset);
    }

    /** Leaves {@code value} as it is if it is UTF-8, and otherwise points it at a copy that is. */
    public Span toUtf8(Span value) {
        return value.isAscii() || (mayBeUtf8 && isUtf8(value)) ? value : value.set(decode(value));
    }

    private String decodeDeclared(Span value, Charset declared) {
        String text = new String(value.bytes, value.from, value.length(), declared);
        if (text.indexOf(REPLACEMENT) >= 0) {
            throw place.error(Texts.quote(text) + " is not valid " + declared + ". Name the encoding with "
                    + OptionName.ENCODING + ".");
        }
        return text;
    }

    private String decodeWindows1252(Span value) {
        char[] chars =
                new String(value.bytes, value.from, value.length(), Charset.forName("windows-1252")).toCharArray();
        for (int i = 0; i < chars.length; i++) {
            // Windows gives its five unassigned bytes the characters of the same number, which keeps them apart.
            chars[i] = chars[i] == REPLACEMENT ? (char) (value.bytes[value.from + i] & 0xFF) : chars[i];
        }
        String text = new String(chars);
        if (!noticed.get()) {
            noticed.set(true);
            notices.accept(place.where() + ": " + Texts.quote(text)
                    + " is not UTF-8, and was read as Windows-1252. If that is wrong, pass " + OptionName.ENCODING
                    + ".");
        }
        return text;
    }

    public static boolean isUtf8(Span value) {
        byte[] bytes = value.bytes;
        for (int i = value.from; i < value.to; ) {
            int lead = bytes[i++] & 0xFF;
            if (lead < 0x80) {
                continue;
            }
            int end = i + (lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1);
            if (lead < 0xC2 || lead > 0xF4 || end > value.to || isOverlongOrNoCharacter(lead, bytes[i] & 0xFF)) {
                return false;
            }
            while (i < end) {
                if ((bytes[i++] & 0xC0) != 0x80) {
                    return false;
                }
            }
        }
        return true;
    }

    private static boolean isOverlongOrNoCharacter(int lead, int second) {
        return switch (lead) {
            case 0xE0 -> second < 0xA0;
            case 0xED -> second > 0x9F;
            case 0xF0 -> second < 0x90;
            case 0xF4 -> second > 0x8F;
            default -> false;
        };
    }
}
