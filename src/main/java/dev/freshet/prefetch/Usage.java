package dev.freshet.prefetch;

import java.time.Duration;

/**
 * What is known of one page's use. The counts are smoothed, and are per cycle.
 *
 * @param misses the accesses that had to wait for a fetch
 * @param fetchTime what a miss costs
 */
public record Usage(double accesses, double misses, double updates, double prefetches, long bytes, Duration fetchTime) {
    /** The prefetch-access ratio. Below one, a prefetch serves several accesses. */
    public double par() {
        return prefetches == 0 ? 0 : prefetches / accesses;
    }

    /**
     * The paper's value: the stretch that holding the page saves, {@code (pa / s) (f - v - pu f)}. The
     * access rate stands in for {@code pa}, which keeps both order and sign. Updates are seen only while a copy
     * is held, so {@code pu} weighs them against the accesses of those times alone: the hits.
     */
    public double value(Duration validation) {
        if (accesses == 0) {
            return 0;
        }
        double invalidatedFirst = updates == 0 ? 0 : updates / (updates + Math.max(0, accesses - misses));
        double fetch = fetchTime.toNanos() / 1e9;
        return accesses / Math.max(1, bytes) * (fetch - validation.toNanos() / 1e9 - invalidatedFirst * fetch);
    }
}
