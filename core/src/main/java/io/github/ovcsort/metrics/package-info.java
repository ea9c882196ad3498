/** Micrometer meters for sorts and pools. They need {@code io.micrometer:micrometer-core}, which is optional. */
@NullMarked
package io.github.ovcsort.metrics;

import org.jspecify.annotations.NullMarked;
