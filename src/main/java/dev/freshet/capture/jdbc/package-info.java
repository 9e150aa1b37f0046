/** Notes the statements that an application runs through JDBC, for library mode. */
@NullMarked
package dev.freshet.capture.jdbc;

import org.jspecify.annotations.NullMarked;
