/** What lets a sort go on after a kill. */
@NullMarked
package io.github.ovcsort.internal.checkpoint;

import org.jspecify.annotations.NullMarked;
