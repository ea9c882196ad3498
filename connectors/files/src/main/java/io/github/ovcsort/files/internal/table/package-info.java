/** Works out how a file is laid out, and reads its rows. */
@NullMarked
package io.github.ovcsort.files.internal.table;

import org.jspecify.annotations.NullMarked;
