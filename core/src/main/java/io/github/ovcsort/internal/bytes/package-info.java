/** Reading and writing bytes, and sizes as people write them. */
@NullMarked
package io.github.ovcsort.internal.bytes;

import org.jspecify.annotations.NullMarked;
