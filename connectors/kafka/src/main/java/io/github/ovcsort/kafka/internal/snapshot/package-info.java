/** Chooses a snapshot's offsets, reads them, and proves that no record was missed. */
@NullMarked
package io.github.ovcsort.kafka.internal.snapshot;

import org.jspecify.annotations.NullMarked;
