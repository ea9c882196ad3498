/** The Kafka connector's exception. */
@NullMarked
package io.github.ovcsort.kafka.error;

import org.jspecify.annotations.NullMarked;
