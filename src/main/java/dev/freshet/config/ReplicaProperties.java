package dev.freshet.config;

import dev.freshet.core.SetupException;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The site's read replicas.
 *
 * @param replicas Read replicas to relay, so that a page which read from one is not cached.
 */
@ConfigurationProperties("freshet")
public record ReplicaProperties(@DefaultValue List<Replica> replicas) {
    /**
     * One replica.
     *
     * @param database Its address, as postgresql://host:port/name. Freshet does not sign in there.
     * @param tapPort Where the site connects in its place.
     */
    public record Replica(String database, Integer tapPort) {
        public Replica {
            if (database == null || tapPort == null) {
                throw new SetupException("Each entry of freshet.replicas needs a database and a tap-port.");
            }
        }

        /** Leaves out the database, whose URL may hold a password. */
        @Override
        public String toString() {
            return "Replica[tapPort=" + tapPort + "]";
        }
    }
}
