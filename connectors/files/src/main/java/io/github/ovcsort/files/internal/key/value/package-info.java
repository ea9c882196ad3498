/** Reads numbers, times, sizes and text, and writes them as bytes that compare. */
@NullMarked
package io.github.ovcsort.files.internal.key.value;

import org.jspecify.annotations.NullMarked;
