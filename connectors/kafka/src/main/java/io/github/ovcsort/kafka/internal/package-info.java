/** The snapshot's reader, the export's stages and its formats. Not for users. */
@NullMarked
package io.github.ovcsort.kafka.internal;

import org.jspecify.annotations.NullMarked;
