/** Puts blocking reads and writes behind demand. */
@NullMarked
package io.github.ovcsort.files.internal.flow;

import org.jspecify.annotations.NullMarked;
