/**
 * A running node: one Spring Boot context, and a Jetty server for each of its two ports.
 *
 * <p>The <b>public port</b> runs the forwarding filter, the {@code FreshetFilter} bean and the {@code
 * OriginProxy}, and nothing of Spring. To add to it, declare a {@code ServletRegistrationBean} whose
 * mappings all begin with {@code /_freshet/}.
 *
 * <p>The <b>admin port</b> runs Spring MVC and Actuator. Every controller, {@code WebMvcConfigurer},
 * other servlet and other filter goes there. There is no component scanning, so a role declares or
 * imports its controllers, and imports any auto-configuration beyond those of {@code
 * AdminConfiguration}.
 *
 * <p>Any bean may ask for {@link dev.freshet.server.Ports}, and for the {@code OriginProxy} once an
 * origin or an upstream is set. A {@link dev.freshet.core.Readiness} bean decides the readiness probe.
 */
@NullMarked
package dev.freshet.server;

import org.jspecify.annotations.NullMarked;
