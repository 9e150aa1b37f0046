/** Values, and conditions on one row, compared as PostgreSQL compares them or else counted as "may match". */
@NullMarked
package dev.freshet.footprint.value;

import org.jspecify.annotations.NullMarked;
