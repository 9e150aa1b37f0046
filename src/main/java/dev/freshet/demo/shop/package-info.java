/** A sample shop on Spring MVC and JPA. It stands for any site: it knows nothing of Freshet and caches nothing. */
@NullMarked
package dev.freshet.demo.shop;

import org.jspecify.annotations.NullMarked;
