/** Records as they arrive: batches, their radix sort, and the dedup table. */
@NullMarked
package io.github.ovcsort.internal.batch;

import org.jspecify.annotations.NullMarked;
