/** Invalidation reports: their model and their codings. */
@NullMarked
package dev.freshet.report;

import org.jspecify.annotations.NullMarked;
