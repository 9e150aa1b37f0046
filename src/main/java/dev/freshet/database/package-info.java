/** Talking to PostgreSQL: its address, its catalog and its set-up. */
@NullMarked
package dev.freshet.database;

import org.jspecify.annotations.NullMarked;
