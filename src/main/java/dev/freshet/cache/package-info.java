/** The Cache Manager: which fills are stored, and which pages a commit drops. */
@NullMarked
package dev.freshet.cache;

import org.jspecify.annotations.NullMarked;
