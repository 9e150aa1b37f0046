package dev.freshet.mesh;

import dev.freshet.core.Ticker;

/** So many a second, of which one second's worth may come at once. Not thread-safe. */
final class Allowance {
    private final int perSecond;
    private final Ticker ticker;
    private double left;
    private long asOfNanos;

    Allowance(int perSecond, Ticker ticker) {
        this.perSecond = perSecond;
        this.ticker = ticker;
        this.left = perSecond;
        this.asOfNanos = ticker.nanos();
    }

    boolean take() {
        long now = ticker.nanos();
        left = Math.min(perSecond, left + (now - asOfNanos) / 1e9 * perSecond);
        asOfNanos = now;
        if (left < 1) {
            return false;
        }
        left--;
        return true;
    }
}
