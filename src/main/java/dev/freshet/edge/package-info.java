/** The edge: a cache near the readers that reports from its upstream keep fresh. */
@NullMarked
package dev.freshet.edge;

import org.jspecify.annotations.NullMarked;
