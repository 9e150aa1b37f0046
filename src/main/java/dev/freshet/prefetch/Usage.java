package dev.freshet.prefetch;

import java.time.Duration;

/**
 * What is known of one page's use. The counts are smoothed, and are per cycle.
 *
 * @param fetchTime how long its last fetch took
 */
public record Usage(double accesses, double updates, double prefetches, long bytes, Duration fetchTime) {
    /** The prefetch-access ratio. Below one, a prefetch serves several accesses. */
    public double par() {
        return prefetches == 0 ? 0 : prefetches / accesses;
    }

    /**
     * The paper's value: the stretch that holding the page saves, {@code (pa / s) (f - v - pu f)}. The
     * access rate stands in for {@code pa}, which keeps both order and sign. With independent arrivals,
     * {@code pu} is the updates' share of all events.
     */
    public double value(Duration validation) {
        if (accesses == 0) {
            return 0;
        }
        double invalidatedFirst = updates / (updates + accesses);
        double fetch = fetchTime.toNanos() / 1e9;
        return accesses / Math.max(1, bytes) * (fetch - validation.toNanos() / 1e9 - invalidatedFirst * fetch);
    }
}
