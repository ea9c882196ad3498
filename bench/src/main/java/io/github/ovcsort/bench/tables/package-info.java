/** Orders as CSV and as JSON Lines, and the check of their sorted form. */
@NullMarked
package io.github.ovcsort.bench.tables;

import org.jspecify.annotations.NullMarked;
