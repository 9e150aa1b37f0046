package dev.freshet.config;

import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Invalidation reports, which keep edges and phones fresh.
 *
 * @param interval The time between invalidation reports (L).
 * @param window How many intervals a report covers (w). A client that stays away longer loses its copies.
 * @param perInterval Reports in each interval (m): one IR, and the rest UIRs.
 * @param maxEntries The most pages that a report names, up to 65,536. Its older part then becomes "drop all".
 * @param maxListeners The most held connections. Further clients are refused one, and still poll.
 */
@ConfigurationProperties("freshet.reports")
public record ReportProperties(
        @DefaultValue("20s") Duration interval,
        @DefaultValue("10") int window,
        @DefaultValue("5") int perInterval,
        @DefaultValue("65536") int maxEntries,
        @DefaultValue("10000") int maxListeners) {}
