/** A radio cell, as both of Cao's papers have it: one downlink, a gateway before the site, and small client caches. */
@NullMarked
package dev.freshet.sim.cell;

import org.jspecify.annotations.NullMarked;
