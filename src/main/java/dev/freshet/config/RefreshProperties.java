package dev.freshet.config;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Rendering hot pages again after a drop, before a visitor asks.
 *
 * @param rate The most such renders a second, made one at a time. Zero turns the refresh off.
 * @param minHits How many hits a page must have had, since it was last rendered, to count as hot.
 * @param maxQueued The most pages that wait for a refresh. Further ones are left to their next visitor.
 */
@ConfigurationProperties("freshet.refresh")
public record RefreshProperties(
        @DefaultValue("0") int rate,
        @DefaultValue("3") int minHits,
        @DefaultValue("10000") int maxQueued) {

    public RefreshProperties {
        Ranges.between("rate", rate, 0, 10_000);
        Ranges.between("min-hits", minHits, 1, 1_000_000);
        Ranges.between("max-queued", maxQueued, 1, 100_000);
    }
}
