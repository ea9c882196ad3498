package io.github.ovcsort.files.internal.input;

import io.github.ovcsort.files.internal.io.Format;
import io.github.ovcsort.files.internal.io.OptionName;
import io.github.ovcsort.files.internal.key.syntax.ColumnKey;
import io.github.ovcsort.files.internal.scan.CsvScanner;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.files.internal.table.FileLayout;
import io.github.ovcsort.files.internal.table.RowReader;
import io.github.ovcsort.internal.bytes.Texts;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Remarks on what a request asks for, but cannot have with this input. */
final class IdleSettings {
    private IdleSettings() {}

    static void remark(Request request, List<ColumnKey> typed, RowReader first) {
        FileLayout layout = request.layout;
        request.rules.remarkOnIdle(typed, first.format() == Format.JSONL, layout.notices);
        if (!first.format().hasColumns()) {
            remarkOnColumnFlags(layout, first);
        }
        if (request.alignColumns && !(first.format().hasColumns() && layout.header)) {
            layout.notices.accept(
                    OptionName.ALIGN_COLUMNS + " has no effect without a header. It is for CSV and TSV that have one.");
        }
        if (!suitsOutputName(request, first)) {
            String remedy = first.format() == Format.LINES ? "Pass " + OptionName.FORMAT + ", or choose" : "Choose";
            String kind = first instanceof CsvReader table ? table.describeDelimiter() : first.describe();
            layout.notices.accept(Texts.escape(request.outputName) + " will hold " + kind + ", whatever its extension"
                    + " says: rows are not converted. " + remedy + " another name.");
        }
    }

    private static void remarkOnColumnFlags(FileLayout layout, RowReader first) {
        List<OptionName> flags = new ArrayList<>();
        if (layout.delimiter != null) {
            flags.add(OptionName.DELIMITER);
        }
        if (!layout.header) {
            flags.add(OptionName.NO_HEADER);
        }
        if (!layout.quotes) {
            flags.add(OptionName.NO_QUOTES);
        }
        if (layout.escape != CsvScanner.NO_ESCAPE) {
            flags.add(OptionName.ESCAPE);
        }
        for (OptionName flag : flags) {
            layout.notices.accept(flag + " has no effect, as " + first.name() + " is read as " + first.describe()
                    + ". Leave it out, or pass " + OptionName.FORMAT_TABLE + ".");
        }
    }

    /** A name that says nothing suits any rows, and so does the extension that they came with. */
    private static boolean suitsOutputName(Request request, RowReader first) {
        Format named = formatOf(request.outputName);
        if (named == Format.LINES || named == formatOf(first.name()) || request.layout.format == Format.LINES) {
            return true;
        }
        if (first instanceof CsvReader table) {
            return named == (table.csv().delimiter() == '\t' ? Format.TSV : Format.CSV);
        }
        return named == first.format();
    }

    /** Returns null for the name of something that is not text. */
    private static @Nullable Format formatOf(String name) {
        return Format.namesBinary(name) ? null : Format.of(name, Format.LINES);
    }
}
