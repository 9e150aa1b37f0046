package dev.freshet.prefetch;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * AVP_T: as many of VP's pages as let the battery last for a given time. The charge may fall along a
 * straight line that ends at zero then. Below the line the share of pages shrinks, and above it grows.
 * The line starts anew from each recharge. Not thread-safe.
 */
public final class ByTargetTime implements Policy {
    /** The share is corrected this often over the target time. */
    private static final int CORRECTIONS = 200;

    /** Down faster than up, because energy that is spent cannot be had back. */
    private static final double DOWN = 0.2;

    private static final double UP = 0.1;

    /** A gauge wavers by less than this. */
    private static final double RECHARGE = 0.03;

    private final ByValue valuable;
    private final Duration target;
    private final Ticker ticker;
    private double share = 1;
    private double startCharge;
    private double lowestCharge = -1;
    private long startNanos;
    private long correctedNanos;

    public ByTargetTime(ByValue valuable, Duration target, Ticker ticker) {
        this.valuable = valuable;
        this.target = target;
        this.ticker = ticker;
    }

    @Override
    public <K> List<K> mark(Map<K, Usage> pages, double charge) {
        correct(charge);
        List<K> ranked = valuable.mark(pages, charge);
        return ranked.subList(0, (int) Math.round(ranked.size() * share));
    }

    private void correct(double charge) {
        long now = ticker.nanos();
        if (charge >= 1 || charge > lowestCharge + RECHARGE) {
            startCharge = charge;
            lowestCharge = charge;
            startNanos = now;
        }
        lowestCharge = Math.min(lowestCharge, charge);
        if (now == startNanos && share == 1) {
            correctedNanos = now;
        } else if (now - correctedNanos >= target.toNanos() / CORRECTIONS) {
            correctedNanos = now;
            double due = startCharge * (1 - (double) (now - startNanos) / (double) target.toNanos());
            share = charge < due ? Math.max(0, share - DOWN) : Math.min(1, share + UP);
        }
    }
}
