/** Sends reports by area: ranges in answer to polls and on held connections, and the cycle over HTTP and UDP. */
@NullMarked
package dev.freshet.carousel;

import org.jspecify.annotations.NullMarked;
