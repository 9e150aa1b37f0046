package dev.freshet.sim.cell;

import dev.freshet.sim.EventLoop;
import dev.freshet.sim.Trial;

/** The queries that were answered, each of them checked by the oracle. */
public final class Answers {
    private final Trial trial;
    private long count;
    private long hits;
    private double waited;

    public Answers(Trial trial) {
        this.trial = trial;
    }

    /** No version may have been replaced before the asking: the papers' latest-value consistency. Returns the delay. */
    public double add(int page, int version, long askedNanos, boolean hit) {
        trial.oracle().served(page, version, askedNanos);
        double delay = EventLoop.toSeconds(trial.loop().nanos() - askedNanos);
        count++;
        hits += hit ? 1 : 0;
        waited += delay;
        return delay;
    }

    /** Forgets the warm-up. */
    public void reset() {
        count = 0;
        hits = 0;
        waited = 0;
    }

    public double count() {
        return (double) count;
    }

    public double hitPercent() {
        return 100 * (double) hits / count();
    }

    public double meanDelay() {
        return waited / count();
    }
}
