package dev.freshet.attribution;

import java.time.Duration;
import java.util.Map;

/**
 * Tells a site that connects anew for each request, as PHP does, from one with a pool. The first kind has no process
 * that outlives a request, and so merges no lookups of several. Not thread-safe.
 */
final class Turnover {
    private static final long YOUNG_NANOS = Duration.ofSeconds(3).toNanos();

    /** More than a pool opens as it starts. */
    private static final int LEAST_CONNECTIONS = 50;

    private static final double MOST_ON_OLD = 0.1;
    private static final int STATEMENTS_AVERAGED = 500;

    private final Map<Long, Long> firstSeen = new Lru<>(Workload.MAX_CONNECTIONS);
    private double onOld;

    /** Notes a statement, and says whether its connection is one of those that serve a single request. */
    boolean isShortLived(long connection, long now) {
        boolean young = now - firstSeen.computeIfAbsent(connection, unused -> now) < YOUNG_NANOS;
        onOld += ((young ? 0 : 1) - onOld) / STATEMENTS_AVERAGED;
        // Until some time has passed, a large pool that has just filled looks the same.
        boolean settled = now - firstSeen.values().iterator().next() > 2 * YOUNG_NANOS;
        return young && settled && firstSeen.size() >= LEAST_CONNECTIONS && onOld < MOST_ON_OLD;
    }
}
