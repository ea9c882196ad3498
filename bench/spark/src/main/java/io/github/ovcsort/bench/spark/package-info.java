/** The processes of the benchmark's Spark suite. */
@NullMarked
package io.github.ovcsort.bench.spark;

import org.jspecify.annotations.NullMarked;
