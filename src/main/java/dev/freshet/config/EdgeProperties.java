package dev.freshet.config;

import dev.freshet.core.SetupException;
import dev.freshet.lease.Renewal;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Edges, and what a node does for those that register with it. The first three settings are an edge's
 * own; the secret belongs on both sides; the rest apply to the upstream.
 *
 * @param name What this edge calls itself when it registers. Unset, a random name for each start.
 * @param fallbacks Further upstreams, to which an edge moves when its own gives no reports.
 * @param handOffAfter How long an upstream may give no report before the others are tried.
 * @param secret Shared by an upstream and its edges, of 16 or more printable characters. Unset, nobody registers.
 * @param counting Whether the upstream keeps a register for each edge, or counters alone.
 * @param lease How long a silent edge's register is kept. With stateless counting, how long a counter goes unchecked.
 * @param maxEdges The most edges that can be registered, or listening for pushes.
 * @param maxRegistered The most pages in all registers together.
 * @param hotThreshold A changed page is pushed if more edges than this want it.
 * @param pushInterval The time between rounds of pushes.
 * @param pushPages The most pages rendered and pushed in a round.
 * @param pushSize The most that a round's pages may take.
 */
@ConfigurationProperties("freshet.edge")
public record EdgeProperties(
        @Nullable String name,
        @DefaultValue List<URI> fallbacks,
        @DefaultValue("2s") Duration handOffAfter,
        @Nullable String secret,
        @DefaultValue("stateful") Counting counting,
        @DefaultValue("10m") Duration lease,
        @DefaultValue("100") int maxEdges,
        @DefaultValue("1000000") int maxRegistered,
        @DefaultValue("1") int hotThreshold,
        @DefaultValue("1s") Duration pushInterval,
        @DefaultValue("20") int pushPages,
        @DefaultValue("2MB") DataSize pushSize) {

    public enum Counting {
        /** A register and a lease for each edge. */
        STATEFUL,
        /** Counters alone, which are checked now and then. */
        STATELESS
    }

    public EdgeProperties {
        // Not an IllegalArgumentException, since the binder's message would quote the value.
        if (secret != null && !secret.matches("[!-~]{16,512}")) {
            throw new SetupException("freshet.edge.secret must be 16 to 512 printable characters without spaces;"
                    + " openssl rand -hex 32 makes one.");
        }
        if (name != null && !Renewal.NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("name must be up to 100 letters, digits, dots, colons or hyphens");
        }
        Ranges.positive("hand-off-after", handOffAfter);
        Ranges.positive("lease", lease);
        Ranges.positive("push-interval", pushInterval);
        Ranges.between("max-edges", maxEdges, 1, 10_000);
        Ranges.between("max-registered", maxRegistered, 1, 100_000_000);
        Ranges.between("hot-threshold", hotThreshold, 0, 10_000);
        Ranges.between("push-pages", pushPages, 0, 1_000);
        if (pushSize.isNegative()) {
            throw new IllegalArgumentException("push-size cannot be negative");
        }
    }

    /** Leaves out the secret. */
    @Override
    public String toString() {
        return "EdgeProperties[name=" + name + ", counting=" + counting + "]";
    }
}
