/** Reports by area, as pure decisions: places, the grid, its filters and their schedules. */
@NullMarked
package dev.freshet.geo;

import org.jspecify.annotations.NullMarked;
