/** The few types that every other package shares. */
@NullMarked
package dev.freshet.core;

import org.jspecify.annotations.NullMarked;
