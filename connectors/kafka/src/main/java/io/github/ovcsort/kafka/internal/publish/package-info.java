/** Where an export's files go, and how they appear there whole or not at all. */
@NullMarked
package io.github.ovcsort.kafka.internal.publish;

import org.jspecify.annotations.NullMarked;
