/** The orders of GNU sort in the C locale. */
@NullMarked
package io.github.ovcsort.files.internal.key.gnu;

import org.jspecify.annotations.NullMarked;
