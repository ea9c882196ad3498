package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.error.FileException;
import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.io.TextInput;
import io.github.ovcsort.files.internal.scan.Findings;
import io.github.ovcsort.files.internal.scan.Findings.Count;
import io.github.ovcsort.files.internal.scan.JsonPath;
import io.github.ovcsort.files.internal.scan.JsonPruner;
import io.github.ovcsort.files.internal.scan.JsonScanner;
import io.github.ovcsort.files.internal.scan.RowScanner;
import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.internal.bytes.Texts;
import io.github.ovcsort.internal.bytes.Wording;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the lines that are not blank, and tells a JSON document from JSON Lines. */
final class JsonLinesReader extends RowReader {
    private static final String CONVERT = " Convert the file to one value on each line, as with jq -c ";

    private final Count rows;
    private @Nullable JsonPruner pruner;

    JsonLinesReader(String name, TextInput input, FileLayout layout, Findings findings) {
        super(name, Format.JSONL, input, layout, findings);
        this.rows = findings.count();
    }

    @Override
    RowReader copy(TextInput input, FileLayout quiet, Findings ofChunk) {
        JsonLinesReader copy = new JsonLinesReader(RowScanner.CHUNK, input, quiet, ofChunk);
        copy.pruner = pruner == null ? null : new JsonPruner(pruner.paths, copy.decoder());
        return copy;
    }

    @Override
    public List<String> ignore(List<String> columns) {
        pruner = new JsonPruner(columns.stream().map(JsonPath::of).toList(), decoder());
        return List.of();
    }

    @Override
    public Span content(Span row) {
        return pruner == null ? scanner.content(row) : pruner.prune(scanner.content(row));
    }

    /** Rows may be arrays. But a first line that is the only one, or that leaves its array open, is a document. */
    @Override
    public void readTop() {
        super.readTop();
        // The objects of a slow feed must not wait for those that follow.
        byte[] head = scanner.peek(Arrays.equals(scanner.peek(1), new byte[] {'{'}) ? 1 : Sample.BYTES);
        String text = span.set(head, 0, head.length).toString().stripLeading();
        if (text.startsWith("[") && layout.skip == null) {
            String first = text.lines().findFirst().orElseThrow().strip();
            boolean alone = text.strip().equals(first);
            boolean ofRows = first.substring(1).stripLeading().startsWith("{");
            if (alone ? ofRows || head.length < Sample.BYTES : !first.endsWith("]")) {
                long line = scanner.line() + 1;
                throw new FileException(
                        scanner.where(line) + ": " + Texts.quote(first) + " starts a JSON array, not JSON Lines."
                                + CONVERT + "'.[]', or pass " + OptionName.SKIP.with(0) + " if the array is one row.");
            }
        }
    }

    @Override
    public boolean nextRow() {
        while (nextLine()) {
            if (!scanner.content(span).trim().isEmpty()) {
                rows.value++;
                return true;
            }
            emptyRows.value++;
        }
        return false;
    }

    @Override
    public FileException explain(FileException failure) {
        String row = scanner.content(span).trim().toString();
        if (row.equals("{")) {
            return scanner.error("\"{\" starts JSON that spans several lines." + CONVERT + "'.'.");
        }
        if (!String.valueOf(failure.getMessage()).contains(JsonScanner.NOT_JSON)) {
            return failure;
        }
        if (row.startsWith("{") || row.startsWith("[")) {
            return new FileException(Wording.of(failure) + " Mend the row, or pass " + OptionName.FORMAT_LINES + ".");
        }
        boolean onTop = rows.value == 1 && !name().equals(RowScanner.CHUNK);
        String flag = onTop ? OptionName.SKIP.with(scanner.line()) : OptionName.FOOTER.with(1) + " for a last line";
        return new FileException(Wording.of(failure) + " To leave the line where it is, pass " + flag + ".");
    }
}
