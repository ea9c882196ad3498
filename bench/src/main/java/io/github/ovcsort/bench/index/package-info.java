/** Growing a hash index: by inflation, and by the usual ways. */
@NullMarked
package io.github.ovcsort.bench.index;

import org.jspecify.annotations.NullMarked;
