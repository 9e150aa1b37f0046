/** Counts of requests and drops, each within a fixed bound. */
@NullMarked
package dev.freshet.admin.stats;

import org.jspecify.annotations.NullMarked;
