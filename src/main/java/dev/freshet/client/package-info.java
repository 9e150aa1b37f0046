/** A cache's side of the reports: which copies it may keep, and when it may serve them. */
@NullMarked
package dev.freshet.client;

import org.jspecify.annotations.NullMarked;
