/** A Kafka broker for the tests, the example and the benchmark. */
@NullMarked
package io.github.ovcsort.broker;

import org.jspecify.annotations.NullMarked;
