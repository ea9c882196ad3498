/** The ideas behind the engine, each beside the plainer method that it replaces. */
@NullMarked
package io.github.ovcsort.bench.ideas;

import org.jspecify.annotations.NullMarked;
