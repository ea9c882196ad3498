/** The names that messages give to the options of an export. */
@NullMarked
package io.github.ovcsort.kafka.internal.option;

import org.jspecify.annotations.NullMarked;
