/** The runs on disk, and every merge: to disk, within memory, and into results. */
@NullMarked
package io.github.ovcsort.internal.merging;

import org.jspecify.annotations.NullMarked;
