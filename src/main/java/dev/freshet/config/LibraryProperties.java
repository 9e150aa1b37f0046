package dev.freshet.config;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Freshet inside a Spring Boot application.
 *
 * @param prepare Whether to ready the database at start-up, as the prepare command does. The role needs the rights.
 */
@ConfigurationProperties("freshet.library")
public record LibraryProperties(@DefaultValue("false") boolean prepare) {}
