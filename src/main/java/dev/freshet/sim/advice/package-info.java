/** Advice on the reports' schedule, from a replay of a site's own access log through the production classes. */
@NullMarked
package dev.freshet.sim.advice;

import org.jspecify.annotations.NullMarked;
