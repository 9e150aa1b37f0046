/** The servlet filter, which carries out the decisions of {@code dev.freshet.http}. */
@NullMarked
package dev.freshet.web;

import org.jspecify.annotations.NullMarked;
