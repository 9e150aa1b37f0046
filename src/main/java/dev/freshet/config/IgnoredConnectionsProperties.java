package dev.freshet.config;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Database connections that serve no page, such as those of job workers. A page that does read through one goes stale.
 *
 * @param roles The roles that they log in as. A * stands for any text.
 * @param applications Their values of application_name. A * stands for any text.
 * @param addresses The addresses or CIDR ranges from which they reach the tap.
 */
@ConfigurationProperties("freshet.ignore-connections")
public record IgnoredConnectionsProperties(
        @DefaultValue List<String> roles,
        @DefaultValue List<String> applications,
        @DefaultValue List<String> addresses) {}
