/** Sorts, merges, checks and plans files. All of it blocks. */
@NullMarked
package io.github.ovcsort.files.internal.job;

import org.jspecify.annotations.NullMarked;
