/** The record of dropped pages: the newest in memory, and all of them in an archive that may fail. */
@NullMarked
package dev.freshet.admin.history;

import org.jspecify.annotations.NullMarked;
