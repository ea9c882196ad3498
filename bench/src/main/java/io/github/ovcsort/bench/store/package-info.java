/** The contenders of the store, the joins of unsorted inputs and the buffer. */
@NullMarked
package io.github.ovcsort.bench.store;

import org.jspecify.annotations.NullMarked;
