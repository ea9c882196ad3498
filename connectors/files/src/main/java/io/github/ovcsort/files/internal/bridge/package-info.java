/** Where files and topics meet the libraries above them: blocking work as a Flux or a Mono, and the version of Jackson. */
@NullMarked
package io.github.ovcsort.files.internal.bridge;

import org.jspecify.annotations.NullMarked;
