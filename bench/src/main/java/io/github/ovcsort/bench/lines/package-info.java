/** Files of 100-byte lines: making them, reading them and checking their sorted copies. */
@NullMarked
package io.github.ovcsort.bench.lines;

import org.jspecify.annotations.NullMarked;
