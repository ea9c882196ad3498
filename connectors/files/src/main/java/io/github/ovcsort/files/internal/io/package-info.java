/** Bytes in and out: gzip, encodings and atomic publication. */
@NullMarked
package io.github.ovcsort.files.internal.io;

import org.jspecify.annotations.NullMarked;
