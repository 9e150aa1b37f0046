package dev.freshet.config;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * What the commands log, on standard error.
 *
 * @param level The least severe of Freshet's own messages that are shown.
 * @param libraries The least severe of the libraries' messages that are shown.
 */
@ConfigurationProperties("freshet.log")
public record LogProperties(
        @DefaultValue("info") Level level,
        @DefaultValue("warn") Level libraries) {
    public enum Level {
        DEBUG,
        INFO,
        WARN,
        ERROR,
        OFF
    }
}
