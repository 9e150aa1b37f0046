/** Plots as SVG. No font is ever opened: the viewer sets the text, so every machine writes the same bytes. */
@NullMarked
package dev.freshet.sim.plot;

import org.jspecify.annotations.NullMarked;
