/** Finds rows and values in bytes without copying them. */
@NullMarked
package io.github.ovcsort.files.internal.scan;

import org.jspecify.annotations.NullMarked;
