/** What the routes under {@code /_freshet/} share. */
@NullMarked
package dev.freshet.route;

import org.jspecify.annotations.NullMarked;
