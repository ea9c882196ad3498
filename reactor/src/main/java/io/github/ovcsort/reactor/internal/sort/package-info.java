/** The sort as an operator. */
@NullMarked
package io.github.ovcsort.reactor.internal.sort;

import org.jspecify.annotations.NullMarked;
