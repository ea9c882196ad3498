/** One program for each peer. Each sorts the lines of its first argument into its second. */
@NullMarked
package io.github.ovcsort.bench.peers;

import org.jspecify.annotations.NullMarked;
