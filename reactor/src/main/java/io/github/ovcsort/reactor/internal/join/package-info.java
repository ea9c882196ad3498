/** Joins and diffs of two ordered inputs. */
@NullMarked
package io.github.ovcsort.reactor.internal.join;

import org.jspecify.annotations.NullMarked;
