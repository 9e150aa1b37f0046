/** Type A and type B URLs, eURLs and routes. */
@NullMarked
package dev.freshet.url;

import org.jspecify.annotations.NullMarked;
