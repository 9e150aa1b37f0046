/** Sends invalidation reports over HTTP: as answers to polls, on held connections, and as JSON for people. */
@NullMarked
package dev.freshet.broadcast;

import org.jspecify.annotations.NullMarked;
