/** SQL and its parameters in, the rows and columns that it read out. */
@NullMarked
package dev.freshet.footprint;

import org.jspecify.annotations.NullMarked;
