/** Checks stored pages against fresh renders: the auditor, and shadow mode. */
@NullMarked
package dev.freshet.audit;

import org.jspecify.annotations.NullMarked;
