package dev.freshet.client;

import java.time.Duration;

/** When a request for a page left, so that its response can be checked against the reports since. */
public record Fetch(long startNanos, long reportsHeard) {
    /** More than any upstream can be behind and still serve hits. */
    public static final Duration UPSTREAM_LAG = Duration.ofSeconds(10);

    /** A page that takes longer is not kept. */
    public static final Duration LONGEST = Duration.ofSeconds(60);
}
