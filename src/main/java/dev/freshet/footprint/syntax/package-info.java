/** PostgreSQL's query grammar: tokens in, a tree out. Whatever it does not know, it refuses. */
@NullMarked
package dev.freshet.footprint.syntax;

import org.jspecify.annotations.NullMarked;
