/** Decides what a job's keys mean for a file, and finds them in its rows. */
@NullMarked
package io.github.ovcsort.files.internal.columns;

import org.jspecify.annotations.NullMarked;
