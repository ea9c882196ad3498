/** The buffer that spills. */
@NullMarked
package io.github.ovcsort.reactor.internal.buffer;

import org.jspecify.annotations.NullMarked;
