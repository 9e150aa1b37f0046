package dev.freshet.sim;

/** One thing to simulate. Make it a record or an enum: equal models with equal values are run only once. */
public interface Model {
    /**
     * What one run takes, to within a factor of a few.
     *
     * @param seconds of one core, such as the number of events times the cost of one
     * @param bytes of heap at the peak
     */
    record Cost(double seconds, double bytes) {}

    /**
     * Asked before anything runs, so that work without end and work too large for memory are refused.
     *
     * @throws dev.freshet.core.SetupException if the values are each in range but do not go together
     */
    Cost cost(Values values);

    /** Runs once, and records its readings. Runs go on side by side, so they share nothing that changes. */
    void run(Values values, Trial trial);
}
