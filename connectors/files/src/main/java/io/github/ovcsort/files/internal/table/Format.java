package io.github.ovcsort.files.internal.table;

import io.github.ovcsort.files.error.FileException;
import java.util.Locale;

/** What a row is. */
public enum Format {
    /** Any bytes up to a line feed. */
    LINES,
    /** Text up to any line end. */
    TEXT,
    CSV,
    TSV,
    JSONL;

    public boolean hasColumns() {
        return this == CSV || this == TSV;
    }

    /** The format that a file's extension stands for, or {@code otherwise}. */
    public static Format of(String fileName, Format otherwise) {
        String name = fileName.toLowerCase(Locale.ROOT);
        name = name.endsWith(".gz") ? name.substring(0, name.length() - ".gz".length()) : name;
        int dot = name.lastIndexOf('.');
        return switch (dot < 0 ? "" : name.substring(dot + 1)) {
            case "csv" -> CSV;
            case "tsv", "tab" -> TSV;
            case "jsonl", "ndjson", "json" -> JSONL;
            case "xlsx", "xls", "ods", "parquet", "zip", "zst", "bz2", "xz", "7z" ->
                throw new FileException(fileName + " is not text, by its extension."
                        + " Unpack it or save it as CSV; or, if it is text, pass --format.");
            default -> otherwise;
        };
    }
}
