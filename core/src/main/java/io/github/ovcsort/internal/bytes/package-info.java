/** What every layer and front end may use: reading and writing bytes, and the parts of messages. */
@NullMarked
package io.github.ovcsort.internal.bytes;

import org.jspecify.annotations.NullMarked;
