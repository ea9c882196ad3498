package io.github.ovcsort.files;

/** What a file's rows are. */
public enum FileFormat {
    /** Any bytes up to a line feed. */
    LINES,
    /** Values split by commas, or by semicolons, tabs or bars if the first rows say so. */
    CSV,
    /** Values split by tabs. */
    TSV,
    /** One JSON value on each line. */
    JSONL
}
