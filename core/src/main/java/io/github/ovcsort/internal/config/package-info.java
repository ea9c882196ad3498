/** The values behind the public options and statistics. */
@NullMarked
package io.github.ovcsort.internal.config;

import org.jspecify.annotations.NullMarked;
