/** Bounded snapshots of Kafka topics, and sorted exports of them. */
@NullMarked
package io.github.ovcsort.kafka;

import org.jspecify.annotations.NullMarked;
