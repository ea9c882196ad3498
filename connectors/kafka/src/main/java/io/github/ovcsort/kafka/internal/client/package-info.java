/** Kafka's clients: their settings, their deadlines and the wording of their failures. */
@NullMarked
package io.github.ovcsort.kafka.internal.client;

import org.jspecify.annotations.NullMarked;
