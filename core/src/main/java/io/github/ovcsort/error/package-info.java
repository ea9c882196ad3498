/** The library's own failures. Each message gives the cause, the figures and the setting to change. */
@NullMarked
package io.github.ovcsort.error;

import org.jspecify.annotations.NullMarked;
