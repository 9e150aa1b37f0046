package dev.freshet.sim.power;

import dev.freshet.sim.Trial;
import java.util.DoubleSummaryStatistics;

/** What the devices of one run have seen since the warm-up. */
final class Readings {
    static final String STRETCH = "stretch";
    static final String EARLY_STRETCH = "stretch above half a charge";
    static final String ENERGY = "energy";
    static final String HITS = "hits";
    static final String PREFETCHES = "prefetches";
    static final String LIFE = "life";
    static final String SHORTEST_LIFE = "shortest life";

    private final Trial trial;
    private final int devices;
    private final DoubleSummaryStatistics lives = new DoubleSummaryStatistics();
    private DoubleSummaryStatistics stretch = new DoubleSummaryStatistics();
    private DoubleSummaryStatistics earlyStretch = new DoubleSummaryStatistics();
    private double prefetches;
    private double startSeconds;

    Readings(Trial trial, int devices) {
        this.trial = trial;
        this.devices = devices;
    }

    void endWarmUp() {
        stretch = new DoubleSummaryStatistics();
        earlyStretch = new DoubleSummaryStatistics();
        prefetches = 0;
        startSeconds = trial.loop().seconds();
    }

    void answered(double itsStretch, double charge) {
        stretch.accept(itsStretch);
        if (charge > 0.5) {
            earlyStretch.accept(itsStretch);
        }
    }

    void prefetched() {
        prefetches++;
    }

    /** The last battery to go flat ends the run. */
    void wentFlat() {
        lives.accept(trial.loop().seconds() - startSeconds);
        if (lives.getCount() == devices) {
            trial.loop().stop();
        }
    }

    void record(double joules, double hitPercent) {
        double queries = (double) stretch.getCount();
        trial.record(STRETCH, stretch.getSum() / queries);
        trial.record(EARLY_STRETCH, earlyStretch.getSum() / (double) earlyStretch.getCount());
        trial.record(ENERGY, 1000 * joules / queries);
        trial.record(HITS, hitPercent);
        trial.record(PREFETCHES, prefetches / queries);
        trial.record(LIFE, lives.getSum() / (double) lives.getCount());
        trial.record(SHORTEST_LIFE, lives.getMin());
    }
}
