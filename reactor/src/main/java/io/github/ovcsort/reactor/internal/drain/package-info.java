/** The drain loop that every operator runs on, with its inputs and its threads. */
@NullMarked
package io.github.ovcsort.reactor.internal.drain;

import org.jspecify.annotations.NullMarked;
