/** The inner loops, for JMH. */
@NullMarked
package io.github.ovcsort.bench.kernels;

import org.jspecify.annotations.NullMarked;
