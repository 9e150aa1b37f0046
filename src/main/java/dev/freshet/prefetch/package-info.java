/** Power-aware prefetching after Cao: which invalid entries are worth fetching before anybody asks for them. */
@NullMarked
package dev.freshet.prefetch;

import org.jspecify.annotations.NullMarked;
