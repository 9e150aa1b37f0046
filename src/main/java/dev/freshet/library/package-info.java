/** Configures Freshet inside a Spring Boot application. */
@NullMarked
package dev.freshet.library;

import org.jspecify.annotations.NullMarked;
