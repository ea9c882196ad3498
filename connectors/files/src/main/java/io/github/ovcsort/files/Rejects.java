package io.github.ovcsort.files;

import io.github.ovcsort.files.internal.flow.Encoder;
import io.github.ovcsort.files.internal.input.Request;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.io.Output;
import io.github.ovcsort.files.internal.io.Source;
import io.github.ovcsort.files.internal.table.BadRows;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.internal.bytes.ByteSink;
import io.github.ovcsort.internal.bytes.OptionException;
import io.github.ovcsort.internal.bytes.Sizes;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The file of one job's bad rows. */
final class Rejects implements BadRows.Listener, AutoCloseable {
    private static final List<String> COLUMNS = List.of("line", "reason", "text");
    private static final int CHUNK = 64 * Sizes.KIB;

    private final String name;
    private final FileLayout ofJob;
    private final boolean json;
    private final Encoder<Object> encoder;
    private final Output output;
    private final ByteSink unwritten = new ByteSink();
    private long count;
    private boolean published;

    Rejects(Path file, Request request) {
        this.name = Texts.escape(file.toString());
        this.ofJob = request.layout;
        this.json = Format.of(name, Format.CSV) == Format.JSONL;
        requireOwnFile(file, request);
        FileOptions plain = FileOptions.defaults();
        this.encoder = (json ? JsonLines.encoders(name, plain) : Csv.encoders(name, plain)).get();
        if (!json) {
            encoder.encode(COLUMNS, unwritten);
        }
        this.output = Output.to(file, null, 1, request.sync, ofJob.notices);
    }

    private void requireOwnFile(Path file, Request request) {
        Stream<Path> inputs = request.sources.stream().map(Source::path).filter(Objects::nonNull);
        if (Stream.concat(inputs, Stream.of(Path.of(request.outputName))).anyMatch(other -> isSame(file, other))) {
            throw new OptionException(OptionName.REJECTS + " would replace " + name
                    + ", which is an input or the output. Give it a file of its own.");
        }
    }

    /** Two names of a device, such as {@code /dev/null}, do no harm. */
    private static boolean isSame(Path one, Path other) {
        try {
            if (Files.exists(one)) {
                return Files.isRegularFile(one) && Files.isSameFile(one, other);
            }
            return Objects.equals(one.getFileName(), other.getFileName())
                    && Files.isSameFile(one.resolveSibling("."), other.resolveSibling("."));
        } catch (IOException missing) {
            return false;
        }
    }

    @Override
    public void accept(long line, String text, String reason) {
        if (ofJob.onBadRow != null) {
            ofJob.onBadRow.accept(line, text, reason);
        }
        String spelled =
                ofJob.notices instanceof Wording.Speller ? Wording.respell(reason, Map.of()) : Wording.inJava(reason);
        encoder.encode(
                json
                        ? new TreeMap<>(Map.of("line", line, "reason", spelled, "text", text))
                        : List.of(line, spelled, text),
                unwritten);
        count++;
        if (unwritten.size() >= CHUNK) {
            flush();
        }
    }

    private void flush() {
        output.write(unwritten.array(), 0, unwritten.size());
        unwritten.setSize(0);
    }

    /** Only the first call does anything. */
    void publish() {
        if (published) {
            return;
        }
        published = true;
        flush();
        output.finish();
        output.publish();
        if (count > 0) {
            ofJob.notices.accept("Set " + Sizes.count(count, "bad row", "bad rows") + " aside in " + name + ".");
        }
    }

    @Override
    public void close() {
        output.close();
    }
}
