/** The reverse proxy: it relays a request to the origin and its response back, and changes neither. */
@NullMarked
package dev.freshet.proxy;

import org.jspecify.annotations.NullMarked;
