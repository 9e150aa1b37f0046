/** PostgreSQL's tokens and statement boundaries, found without parsing. */
@NullMarked
package dev.freshet.lexer;

import org.jspecify.annotations.NullMarked;
