/** Offset-value codes, and the tree of losers that plays its matches with them. */
@NullMarked
package io.github.ovcsort.internal.tree;

import org.jspecify.annotations.NullMarked;
