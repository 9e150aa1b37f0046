/** Follows one database connection, without I/O: what each statement means, and under which snapshot it reads. */
@NullMarked
package dev.freshet.capture.session;

import org.jspecify.annotations.NullMarked;
