/** Sorting typed elements by a key of three columns. */
@NullMarked
package io.github.ovcsort.bench.records;

import org.jspecify.annotations.NullMarked;
