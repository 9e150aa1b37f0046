/** The archive on Spring Data JPA. It is built by hand and is no bean, so an application's own JPA never meets it. */
@NullMarked
package dev.freshet.admin.history.jpa;

import org.jspecify.annotations.NullMarked;
