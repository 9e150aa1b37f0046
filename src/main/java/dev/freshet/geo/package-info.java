/** Places on the map, and reports by area: the grid, its Bloom filters, their schedules and their coding. */
@NullMarked
package dev.freshet.geo;

import org.jspecify.annotations.NullMarked;
