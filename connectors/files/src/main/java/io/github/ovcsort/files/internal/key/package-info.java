/** Turns a row's values into bytes whose unsigned order is the sort order. */
@NullMarked
package io.github.ovcsort.files.internal.key;

import org.jspecify.annotations.NullMarked;
