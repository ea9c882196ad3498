/** The operators for endless streams, which go by event time. */
@NullMarked
package io.github.ovcsort.reactor.internal.window;

import org.jspecify.annotations.NullMarked;
