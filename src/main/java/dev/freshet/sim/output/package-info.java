/** What a simulation leaves behind: CSV files, plots, a page of them all, and the tables in the docs. */
@NullMarked
package dev.freshet.sim.output;

import org.jspecify.annotations.NullMarked;
