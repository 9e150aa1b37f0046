/** Puts the parts together where the database is within reach: in the gateway, and inside an application. */
@NullMarked
package dev.freshet.gateway;

import org.jspecify.annotations.NullMarked;
