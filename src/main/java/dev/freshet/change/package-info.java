/** Committed changes, fences and visibility. */
@NullMarked
package dev.freshet.change;

import org.jspecify.annotations.NullMarked;
