/** Keys and orders as users write them. */
@NullMarked
package io.github.ovcsort.files.internal.key.syntax;

import org.jspecify.annotations.NullMarked;
