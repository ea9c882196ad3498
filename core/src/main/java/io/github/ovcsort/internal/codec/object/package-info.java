/** The codecs of users' records and beans. */
@NullMarked
package io.github.ovcsort.internal.codec.object;

import org.jspecify.annotations.NullMarked;
