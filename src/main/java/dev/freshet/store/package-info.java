/** Pages in memory, and the Cache Directory. */
@NullMarked
package dev.freshet.store;

import org.jspecify.annotations.NullMarked;
