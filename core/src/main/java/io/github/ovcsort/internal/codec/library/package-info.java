/** The codecs of other libraries' classes, each loaded when its library is first met. */
@NullMarked
package io.github.ovcsort.internal.codec.library;

import org.jspecify.annotations.NullMarked;
