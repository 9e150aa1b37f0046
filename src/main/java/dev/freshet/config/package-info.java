/** The {@code freshet.*} properties, which are public API. */
@NullMarked
package dev.freshet.config;

import org.jspecify.annotations.NullMarked;
