/** A topic on a real broker, and the programs that write it to a file. */
@NullMarked
package io.github.ovcsort.bench.kafka;

import org.jspecify.annotations.NullMarked;
