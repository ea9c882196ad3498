/** Reactor operators that sort a stream, and that work on streams in order. */
@NullMarked
package io.github.ovcsort.reactor;

import org.jspecify.annotations.NullMarked;
