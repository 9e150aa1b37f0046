/** The demo: an embedded PostgreSQL, the sample shop and a gateway, started and stopped together. */
@NullMarked
package dev.freshet.demo;

import org.jspecify.annotations.NullMarked;
