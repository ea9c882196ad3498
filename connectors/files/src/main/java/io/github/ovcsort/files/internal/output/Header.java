package io.github.ovcsort.files.internal.output;

import io.github.ovcsort.files.internal.scan.Span;
import io.github.ovcsort.files.internal.table.CsvReader;
import io.github.ovcsort.internal.bytes.ByteSink;
import java.util.Arrays;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;

/** The top of a result that has columns of its own. A name that is taken, in any letter case, gets a number. */
public final class Header {
    private final Dialect dialect;
    private final Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final ByteSink row = new ByteSink();
    private int columns;

    public Header(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Takes the first of {@code name}, {@code name_2} and so on that is free, and returns what it had to add. */
    public static String claim(String name, Set<String> taken) {
        String suffix = "";
        for (int number = 2; !taken.add(name + suffix); number++) {
            suffix = "_" + number;
        }
        return suffix;
    }

    /** Keeps names for columns that will have them unchanged. */
    public void reserve(Collection<String> names) {
        taken.addAll(names);
    }

    public void add(String name) {
        separate();
        dialect.writeUnquoted(new Span().set(name + claim(name, taken)), dialect.model.scanner(), row);
    }

    /** Adds a column of an input under its own name, which has been {@linkplain #reserve reserved}. */
    public void keep(CsvReader from, int column) {
        write(from, from.writtenName(column), "", "");
    }

    /** Adds a column of an input under a name made from its own. */
    public void derive(CsvReader from, int column, String prefix, String suffix) {
        String number = claim(prefix + from.names().get(column) + suffix, taken);
        write(from, from.writtenName(column).trim(), prefix, suffix + number);
    }

    private void write(CsvReader from, Span name, String prefix, String suffix) {
        boolean quoted = name.length() > 1 && name.bytes[name.from] == '"' && name.bytes[name.to - 1] == '"';
        int quote = quoted ? 1 : 0;
        ByteSink cell = new ByteSink();
        cell.write(name.bytes, name.from, quote);
        cell.writeAscii(prefix);
        cell.write(name.bytes, name.from + quote, name.length() - 2 * quote);
        cell.writeAscii(suffix);
        cell.write(name.bytes, name.from, quote);
        from.decoder().requireText(name);
        separate();
        if (quoted || from.csv().delimiter() == dialect.separator) {
            row.write(cell.array(), 0, cell.size());
        } else {
            dialect.writeUnquoted(new Span().set(cell.array(), 0, cell.size()), from.scanner(), row);
        }
    }

    private void separate() {
        dialect.pad(columns++ == 0 ? 0 : 1, row);
    }

    boolean hasNames() {
        return columns > 0;
    }

    /** The byte order mark, and the row of names if there are any. */
    public byte[] top() {
        ByteSink top = new ByteSink();
        Dialect.write(dialect.model.input().mark(), top);
        if (hasNames()) {
            top.write(row.array(), 0, row.size());
            Dialect.write(dialect.model.lineEnd(), top);
        }
        return Arrays.copyOf(top.array(), top.size());
    }
}
