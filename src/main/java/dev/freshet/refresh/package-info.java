/** Renders hot pages again after a drop, so that their next visitor gets a hit. */
@NullMarked
package dev.freshet.refresh;

import org.jspecify.annotations.NullMarked;
