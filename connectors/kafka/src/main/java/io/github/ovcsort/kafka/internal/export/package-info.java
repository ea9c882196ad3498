/** The stages of an export, from the snapshot through the sorts to its files. */
@NullMarked
package io.github.ovcsort.kafka.internal.export;

import org.jspecify.annotations.NullMarked;
