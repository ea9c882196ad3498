/** An application for {@code spark-submit}. */
@NullMarked
package io.github.ovcsort.examples.spark;

import org.jspecify.annotations.NullMarked;
