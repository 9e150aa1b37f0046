/** The API and the dashboard's files apart from any transport, and who may ask for them. */
@NullMarked
package dev.freshet.admin.api;

import org.jspecify.annotations.NullMarked;
