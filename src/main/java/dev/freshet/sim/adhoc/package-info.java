/** Paper 004: nodes that move, relay each other's packets and share their caches, under NCIS and under ACOD. */
@NullMarked
package dev.freshet.sim.adhoc;

import org.jspecify.annotations.NullMarked;
