/** What an application that embeds Freshet may call. */
@NullMarked
package dev.freshet.api;

import org.jspecify.annotations.NullMarked;
