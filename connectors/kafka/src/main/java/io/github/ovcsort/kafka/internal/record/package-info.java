/** A Kafka record as it crosses a sort, and as a line of JSON. */
@NullMarked
package io.github.ovcsort.kafka.internal.record;

import org.jspecify.annotations.NullMarked;
