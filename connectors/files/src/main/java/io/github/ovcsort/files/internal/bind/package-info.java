/** Binds rows to the user's classes through Jackson. */
@NullMarked
package io.github.ovcsort.files.internal.bind;

import org.jspecify.annotations.NullMarked;
