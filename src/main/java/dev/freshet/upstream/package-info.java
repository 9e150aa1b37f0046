/** What a gateway or an edge does for the edges that stand before it. */
@NullMarked
package dev.freshet.upstream;

import org.jspecify.annotations.NullMarked;
