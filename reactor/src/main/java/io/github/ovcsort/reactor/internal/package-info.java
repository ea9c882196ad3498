/** The codec for Reactor's tuples. */
@NullMarked
package io.github.ovcsort.reactor.internal;

import org.jspecify.annotations.NullMarked;
