/** Builds a sorted store, and reads it. */
@NullMarked
package io.github.ovcsort.reactor.internal.store;

import org.jspecify.annotations.NullMarked;
