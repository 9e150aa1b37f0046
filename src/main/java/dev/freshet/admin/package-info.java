/** What an operator sees and does: the operations of the API, and the configurations that assemble them for each role. */
@NullMarked
package dev.freshet.admin;

import org.jspecify.annotations.NullMarked;
