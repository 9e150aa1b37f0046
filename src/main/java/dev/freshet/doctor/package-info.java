/** Checks a whole set-up, and gives the remedy for each fault. */
@NullMarked
package dev.freshet.doctor;

import org.jspecify.annotations.NullMarked;
