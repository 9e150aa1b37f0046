package dev.freshet.admin;

import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** All of a gateway's admin port. */
@Configuration(proxyBeanMethods = false)
@Import({AdminPortConfiguration.class, DropsConfiguration.class})
public class GatewayAdminConfiguration {}
