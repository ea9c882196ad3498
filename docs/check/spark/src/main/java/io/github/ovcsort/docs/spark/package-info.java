/** Spark as a reader of the manual's exports. */
@NullMarked
package io.github.ovcsort.docs.spark;

import org.jspecify.annotations.NullMarked;
