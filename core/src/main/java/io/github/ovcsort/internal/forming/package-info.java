/** From sorted batches to runs on disk, by replacement selection. */
@NullMarked
package io.github.ovcsort.internal.forming;

import org.jspecify.annotations.NullMarked;
