/** A relay for PostgreSQL's wire protocol that notes the statements passing through it. */
@NullMarked
package dev.freshet.capture.tap;

import org.jspecify.annotations.NullMarked;
