/** A sorted result that is kept, to be read many times. */
@NullMarked
package io.github.ovcsort.internal.store;

import org.jspecify.annotations.NullMarked;
