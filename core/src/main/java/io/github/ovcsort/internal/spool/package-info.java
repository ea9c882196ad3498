/** Records that are set aside and read back in the same order, on disk if they are many. */
@NullMarked
package io.github.ovcsort.internal.spool;

import org.jspecify.annotations.NullMarked;
