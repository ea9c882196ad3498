package io.github.ovcsort.files.internal.io;

import io.github.ovcsort.files.error.FileException;
import java.util.Set;

/** What a row is. */
public enum Format {
    /** Any bytes up to a line feed. */
    LINES,
    /** Text up to any line end. */
    TEXT,
    CSV,
    TSV,
    JSONL;

    private static final Set<String> BINARY_SUFFIXES = Set.of("xlsx", "xls", "ods", "parquet", "avro", "orc");

    public boolean hasColumns() {
        return this == CSV || this == TSV;
    }

    /** The format that a file's extension stands for, or {@code otherwise}. */
    public static Format of(String fileName, Format otherwise) {
        if (namesBinary(fileName)) {
            throw new FileException(fileName + " is not text, by its extension."
                    + " Unpack it or save it as CSV; or, if it is text, pass " + OptionName.FORMAT + ".");
        }
        return switch (Compression.innerSuffixOf(fileName)) {
            case "csv" -> CSV;
            case "tsv", "tab" -> TSV;
            case "jsonl", "ndjson", "json" -> JSONL;
            default -> otherwise;
        };
    }

    /** Whether a file's extension stands for something other than text, gzipped text or text in zstd. */
    public static boolean namesBinary(String fileName) {
        String suffix = Compression.innerSuffixOf(fileName);
        return BINARY_SUFFIXES.contains(suffix) || Compression.isOtherPacker(suffix);
    }
}
