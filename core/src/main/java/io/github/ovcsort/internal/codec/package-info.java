/** Elements as bytes and back, exactly or not at all. */
@NullMarked
package io.github.ovcsort.internal.codec;

import org.jspecify.annotations.NullMarked;
