/** Two CSV files, deduplicated and joined into a slow database, in a small heap. */
@NullMarked
package io.github.ovcsort.examples.etl;

import org.jspecify.annotations.NullMarked;
