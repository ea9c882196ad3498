/** Hands a sort's groups to a function, one at a time. */
@NullMarked
package io.github.ovcsort.reactor.internal.group;

import org.jspecify.annotations.NullMarked;
