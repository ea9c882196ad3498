/** Runs contenders in processes of their own, and records and reports their times. */
@NullMarked
package io.github.ovcsort.bench.harness;

import org.jspecify.annotations.NullMarked;
