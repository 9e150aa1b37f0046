/** Counter-based invalidation after Cao: registered edges, their leases, and which changed pages are worth pushing. */
@NullMarked
package dev.freshet.lease;

import org.jspecify.annotations.NullMarked;
