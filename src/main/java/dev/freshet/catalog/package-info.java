/** What the database holds, as plain values. */
@NullMarked
package dev.freshet.catalog;

import org.jspecify.annotations.NullMarked;
