/** Jobs that repeat in the background while a node runs. */
@NullMarked
package dev.freshet.chore;

import org.jspecify.annotations.NullMarked;
