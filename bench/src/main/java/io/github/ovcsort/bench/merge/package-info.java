/** Merging many ordered sources. */
@NullMarked
package io.github.ovcsort.bench.merge;

import org.jspecify.annotations.NullMarked;
