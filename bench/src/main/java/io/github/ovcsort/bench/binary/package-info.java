/** Records in the format of the Sort Benchmark, and their sort. */
@NullMarked
package io.github.ovcsort.bench.binary;

import org.jspecify.annotations.NullMarked;
