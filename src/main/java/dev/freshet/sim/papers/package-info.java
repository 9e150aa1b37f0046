/** The list of experiments. It stands apart so that the frame depends on none of them. */
@NullMarked
package dev.freshet.sim.papers;

import org.jspecify.annotations.NullMarked;
