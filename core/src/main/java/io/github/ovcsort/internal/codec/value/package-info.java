/** What all codecs share: the writer and the reader of one element, and the tables of one sort. */
@NullMarked
package io.github.ovcsort.internal.codec.value;

import org.jspecify.annotations.NullMarked;
