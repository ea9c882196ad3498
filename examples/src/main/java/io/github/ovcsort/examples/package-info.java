/** Short programs that use the sort, and the demo that runs them. */
@NullMarked
package io.github.ovcsort.examples;

import org.jspecify.annotations.NullMarked;
