/** Cao's power-aware prefetching: stretch against energy under each of Freshet's policies. */
@NullMarked
package dev.freshet.sim.power;

import org.jspecify.annotations.NullMarked;
