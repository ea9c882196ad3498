/** The blocking sort, and the keys, codecs and options that every sort takes. */
@NullMarked
package io.github.ovcsort;

import org.jspecify.annotations.NullMarked;
