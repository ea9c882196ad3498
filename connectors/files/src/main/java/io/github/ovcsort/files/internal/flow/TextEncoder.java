package io.github.ovcsort.files.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.Texts;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes lines of text, and refuses a character that the encoding lacks instead of writing a question mark. */
public final class TextEncoder implements Encoder<String> {
    private final Path path;
    private final CharsetEncoder encoder;
    private final boolean utf8;
    private long lines;

    public TextEncoder(Path path, @Nullable Charset charset) {
        this.path = path;
        this.encoder = (charset == null ? UTF_8 : charset).newEncoder();
        this.utf8 = encoder.charset().equals(UTF_8);
    }

    /** An encoder that refuses a string which would be read as several lines. */
    public static Encoder<String> ofSingleLines(Path path, @Nullable Charset charset) {
        TextEncoder text = new TextEncoder(path, charset);
        return (line, sink) -> {
            text.encode(line, sink);
            if (breaksLine(line)) {
                throw text.refusal(line, "holds a line end. Split it, or write it as a value of Csv or JsonLines.");
            }
        };
    }

    /** A carriage return at the very end only makes the line's end a CRLF. */
    private static boolean breaksLine(String line) {
        int carriageReturn = line.indexOf('\r');
        return line.indexOf('\n') >= 0 || (carriageReturn >= 0 && carriageReturn < line.length() - 1);
    }

    @Override
    public void encode(String line, ByteSink sink) {
        lines++;
        if (utf8 && sink.writeAscii(line)) {
            sink.writeByte('\n');
            return;
        }
        int room = (int) Math.ceil((line.length() + 2.0) * encoder.maxBytesPerChar());
        ByteBuffer target = ByteBuffer.wrap(sink.reserve(room), sink.size(), room);
        CoderResult outcome = encoder.encode(CharBuffer.wrap((line + "\n").toCharArray()), target, false);
        if (outcome.isError()) {
            throw refusal(
                    line,
                    "has a character that " + encoder.charset() + " lacks. Mend the text, or set another encoding.");
        }
        sink.setSize(target.position());
    }

    private FileException refusal(String line, String problem) {
        return new FileException(
                Texts.escape(path.toString()) + ", line " + lines + ": " + Texts.quote(line) + " " + problem);
    }
}
