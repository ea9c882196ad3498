/** Pairs the rows of two files by their keys. */
@NullMarked
package io.github.ovcsort.files.internal.join;

import org.jspecify.annotations.NullMarked;
