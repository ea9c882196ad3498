/** The codecs of the JDK's classes. */
@NullMarked
package io.github.ovcsort.internal.codec.jdk;

import org.jspecify.annotations.NullMarked;
