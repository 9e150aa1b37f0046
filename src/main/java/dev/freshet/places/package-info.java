/** Gives tracked pages their places, from the URL or from the origin's word. */
@NullMarked
package dev.freshet.places;

import org.jspecify.annotations.NullMarked;
