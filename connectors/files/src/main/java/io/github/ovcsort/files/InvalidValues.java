package io.github.ovcsort.files;

/** What becomes of a key's value that is not of the key's type, such as {@code n/a} among numbers. */
public enum InvalidValues {
    /** The sort fails, with the value's place. */
    ERROR,
    /** They come before all others, nulls included, in the order of their text. */
    FIRST,
    /** They come after all others, nulls included, in the order of their text. */
    LAST
}
