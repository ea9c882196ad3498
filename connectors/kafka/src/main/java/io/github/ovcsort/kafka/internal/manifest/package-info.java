/** What an export holds, and the file that says so. */
@NullMarked
package io.github.ovcsort.kafka.internal.manifest;

import org.jspecify.annotations.NullMarked;
