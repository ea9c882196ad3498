/** A topic exported from a broker that the example starts itself. */
@NullMarked
package io.github.ovcsort.examples.kafka;

import org.jspecify.annotations.NullMarked;
