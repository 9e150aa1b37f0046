package dev.freshet.config;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Where dropped pages are remembered, and for how long.
 *
 * @param durable Whether the history is written to a database, so that it outlasts a restart.
 * @param database A PostgreSQL database for the history, as a URL. Unset, it is an H2 file in the data directory.
 * @param schema The schema for the history's tables. Gateways that share a database each need their own.
 * @param maxAge How long a drop is remembered.
 * @param maxRows The most drops that are remembered.
 */
@ConfigurationProperties("freshet.history")
public record HistoryProperties(
        @DefaultValue("true") boolean durable,
        @Nullable String database,
        @DefaultValue("freshet_history") String schema,
        @DefaultValue("7d") Duration maxAge,
        @DefaultValue("100000") int maxRows) {

    public HistoryProperties {
        Ranges.positive("max-age", maxAge);
        Ranges.between("max-rows", maxRows, 1, 10_000_000);
        if (!schema.matches("[a-z_][a-z0-9_]{0,62}")) {
            throw new IllegalArgumentException("schema must be lower-case letters, digits and underscores");
        }
    }

    /** Leaves out the database, whose URL may hold a password. */
    @Override
    public String toString() {
        return "HistoryProperties[maxAge=" + maxAge + ", maxRows=" + maxRows + "]";
    }
}
