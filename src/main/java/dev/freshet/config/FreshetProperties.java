package dev.freshet.config;

import dev.freshet.geo.Area;
import java.net.URI;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings that have a flag of their own.
 *
 * @param origin The site, such as http://127.0.0.1:3000.
 * @param upstream For an edge: the gateway or the next edge.
 * @param area For an edge: the only area whose reports it follows, as SOUTH,WEST,NORTH,EAST in degrees.
 * @param database The site's database, as postgresql://user@host:port/name or a JDBC URL.
 * @param port Where visitors connect.
 * @param adminPort Where the dashboard, the API and the health checks are served.
 * @param tapPort Where the site connects in place of PostgreSQL.
 * @param dataDir Where the Cache Directory and the history are kept.
 * @param config A YAML file with further settings.
 * @param consistency Whether a hit waits for proof that no commit is outstanding.
 * @param shadow Whether every request goes to the origin, while Freshet records what would have been a hit.
 */
@ConfigurationProperties("freshet")
public record FreshetProperties(
        @Nullable URI origin,
        @Nullable URI upstream,
        @Nullable String area,
        @Nullable String database,
        @DefaultValue("8080") int port,
        @DefaultValue("8081") int adminPort,
        @DefaultValue("6432") int tapPort,
        @Nullable Path dataDir,
        @Nullable Path config,
        @DefaultValue("bounded") Consistency consistency,
        @DefaultValue("false") boolean shadow) {

    public FreshetProperties {
        if (area != null && Area.parse(area).isEmpty()) {
            throw new IllegalArgumentException("area must be " + Area.FORM);
        }
    }

    public enum Consistency {
        /** A commit shows within milliseconds, and within two seconds whatever fails. */
        BOUNDED,
        /** No read misses an acknowledged commit. */
        STRICT
    }

    /** Leaves out the database, whose URL may hold a password. */
    @Override
    public String toString() {
        return "FreshetProperties[port=" + port + ", consistency=" + consistency + "]";
    }
}
