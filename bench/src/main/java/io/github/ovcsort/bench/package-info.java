/** The benchmark command and its suites, one class each. */
@NullMarked
package io.github.ovcsort.bench;

import org.jspecify.annotations.NullMarked;
