/** From chunks to sorted batches. */
@NullMarked
package io.github.ovcsort.internal.intake;

import org.jspecify.annotations.NullMarked;
