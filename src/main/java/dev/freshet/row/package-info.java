/** What a commit changed, in terms that know nothing of how it was delivered. */
@NullMarked
package dev.freshet.row;

import org.jspecify.annotations.NullMarked;
