/** The ovc-sort command: arguments in, messages and an exit status out. */
@NullMarked
package io.github.ovcsort.cli;

import org.jspecify.annotations.NullMarked;
