/** Which of the statements that ran during a render were the page's own. Start with {@link dev.freshet.attribution.Attribution}. */
@NullMarked
package dev.freshet.attribution;

import org.jspecify.annotations.NullMarked;
