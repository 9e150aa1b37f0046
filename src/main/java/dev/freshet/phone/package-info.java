/** Serves the service worker, and adds it to a site's pages. */
@NullMarked
package dev.freshet.phone;

import org.jspecify.annotations.NullMarked;
