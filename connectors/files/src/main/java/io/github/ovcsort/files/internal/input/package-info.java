/** Opens a job's files, cuts them into chunks, and turns their rows into records. */
@NullMarked
package io.github.ovcsort.files.internal.input;

import org.jspecify.annotations.NullMarked;
