/** Edges that borrow pages from each other: the decisions of {@code mesh}, on sockets. */
@NullMarked
package dev.freshet.peer;

import org.jspecify.annotations.NullMarked;
