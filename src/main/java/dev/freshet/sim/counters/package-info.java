/** Cao's counter-based invalidation, against the Timestamp and Bit-Sequences baselines. */
@NullMarked
package dev.freshet.sim.counters;

import org.jspecify.annotations.NullMarked;
