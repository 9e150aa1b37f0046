/** Search among peers as pure decisions, after Leu, Hung and Lin's NCIS: how far to search, who answers, and whom to believe. */
@NullMarked
package dev.freshet.mesh;

import org.jspecify.annotations.NullMarked;
