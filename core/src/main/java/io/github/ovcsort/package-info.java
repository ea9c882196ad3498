/**
 * The blocking sort, and the keys, codecs and options that every sort takes.
 *
 * <p>Throughout the library, an object that configures something is immutable, and safe to reuse and to share between
 * threads: its methods return changed copies. A bad argument is an {@link java.lang.IllegalArgumentException} at the
 * call, and null is allowed only where it is marked. Enums may gain constants. Packages named {@code internal} are no
 * part of the API.
 */
@NullMarked
package io.github.ovcsort;

import org.jspecify.annotations.NullMarked;
