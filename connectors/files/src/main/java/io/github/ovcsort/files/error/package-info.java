/** What can go wrong with a file. */
@NullMarked
package io.github.ovcsort.files.error;

import org.jspecify.annotations.NullMarked;
