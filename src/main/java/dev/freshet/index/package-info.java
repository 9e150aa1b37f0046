/** A change in, the pages that it touches out. */
@NullMarked
package dev.freshet.index;

import org.jspecify.annotations.NullMarked;
