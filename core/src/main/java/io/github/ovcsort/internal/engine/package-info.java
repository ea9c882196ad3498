/** One running sort: its intake, its phases and the tasks that drive them. */
@NullMarked
package io.github.ovcsort.internal.engine;

import org.jspecify.annotations.NullMarked;
