/** Estimates of a sort that has not run. */
@NullMarked
package io.github.ovcsort.internal.plan;

import org.jspecify.annotations.NullMarked;
