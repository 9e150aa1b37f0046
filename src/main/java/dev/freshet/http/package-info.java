/** The decisions of the HTTP cache, without I/O. Start at {@link dev.freshet.http.DefaultPolicy}. */
@NullMarked
package dev.freshet.http;

import org.jspecify.annotations.NullMarked;
