/** Which statements ran for which request. */
@NullMarked
package dev.freshet.capture;

import org.jspecify.annotations.NullMarked;
