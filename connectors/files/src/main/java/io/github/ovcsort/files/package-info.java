/** Reads, writes and sorts files of lines, CSV and JSON Lines. */
@NullMarked
package io.github.ovcsort.files;

import org.jspecify.annotations.NullMarked;
