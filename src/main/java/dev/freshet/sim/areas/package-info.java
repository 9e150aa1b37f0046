/** Paper 001: how long a reader waits for its area's filters, and how often it wakes, under each schedule. */
@NullMarked
package dev.freshet.sim.areas;

import org.jspecify.annotations.NullMarked;
