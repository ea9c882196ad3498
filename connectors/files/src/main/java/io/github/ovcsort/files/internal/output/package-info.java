/** Turns records back into rows, and writes them. */
@NullMarked
package io.github.ovcsort.files.internal.output;

import org.jspecify.annotations.NullMarked;
