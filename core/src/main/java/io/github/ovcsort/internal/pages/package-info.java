/** The result of a sort as records, for a front end that decodes few of them, or none. */
@NullMarked
package io.github.ovcsort.internal.pages;

import org.jspecify.annotations.NullMarked;
