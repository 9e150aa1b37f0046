package dev.freshet.config;

import dev.freshet.core.SetupException;
import dev.freshet.mesh.HopBound;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Search among peers.
 *
 * @param secret Shared by the edges that borrow from each other. Unset, an edge neither borrows nor lends.
 * @param maxWait The longest that a miss spends on peers before it goes to the upstream.
 * @param uplinkHops How many hops among peers are still better than the link to the upstream.
 * @param rate The most searches a second that an edge starts, and that it takes from any one peer.
 * @param shunFor How long a peer that sent something false is not asked.
 */
@ConfigurationProperties("freshet.mesh")
public record MeshProperties(
        @Nullable String secret,
        @DefaultValue("750ms") Duration maxWait,
        @DefaultValue("4") int uplinkHops,
        @DefaultValue("500") int rate,
        @DefaultValue("1m") Duration shunFor) {

    public MeshProperties {
        // Not an IllegalArgumentException, since the binder's message would quote the value.
        if (secret != null && secret.isBlank()) {
            throw new SetupException("freshet.mesh.secret is empty; openssl rand -hex 32 makes one.");
        }
        if (maxWait.compareTo(Duration.ofMillis(10)) < 0 || maxWait.compareTo(Duration.ofSeconds(10)) > 0) {
            throw new IllegalArgumentException("max-wait must be between 10ms and 10s");
        }
        Ranges.between("uplink-hops", uplinkHops, 1, HopBound.MAX);
        Ranges.between("rate", rate, 1, 100_000);
        HttpProperties.requireSpan("freshet.mesh.shun-for", shunFor);
    }

    /** Leaves out the secret. */
    @Override
    public String toString() {
        return "MeshProperties[maxWait=" + maxWait + ", uplinkHops=" + uplinkHops + "]";
    }
}
