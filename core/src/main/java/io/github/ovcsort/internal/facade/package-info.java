/** How the library's other modules reach what stands behind a public class. */
@NullMarked
package io.github.ovcsort.internal.facade;

import org.jspecify.annotations.NullMarked;
