package dev.freshet.attribution;

import org.jspecify.annotations.Nullable;

/**
 * Tells whether a statement comes at a pace of its own, as a poller's does. The gaps between visitors' statements
 * spread as widely as they are long; a poller's spread far less. One client that asks for page after page is regular
 * too, so the statement must also have run with no request in flight, or across a crowd of requests.
 */
final class Rhythm {
    /**
     * How regular is regular. Random arrivals hardly ever pass the first two tests, and the last in under one window of 100.
     *
     * @param window how many gaps are judged at a time
     * @param spread their greatest standard deviation, as a share of their mean
     * @param trusted for how many windows a pass holds, since a worker that finds jobs loses its beat for a while
     */
    record Test(int window, double spread, int trusted) {
        static final Test ONE_CONNECTION = new Test(24, 0.45, 20);

        static final Test POOL = new Test(32, 0.42, 3);

        /** For two workers that share the pool, or one whose statement some page runs too. */
        static final Test LOOSE = new Test(48, 0.65, 3);
    }

    /** A timer without jitter shows itself sooner. */
    private static final int TIMER_GAPS = 8;

    private static final double TIMER_SPREAD = 0.15;
    private static final int CROWD = 3;

    /** After so many windows, a statement is a connection's routine even if it keeps no beat. */
    private static final int ROUTINE_WINDOWS = 4;

    private final Test test;
    private long lastNanos;
    private int @Nullable [] routesAlways;
    private boolean ranIdle;
    private int gaps;
    private double sum;
    private double squares;
    private long requests;
    private int credit;
    private long periodNanos;
    private int windows;
    private long routineNanos;

    Rhythm(Test test) {
        this.test = test;
    }

    /**
     * Notes one more run.
     *
     * @param disturbedNanos when a trial last held a poller back; a gap across that says nothing
     * @return the statement's period, or 0 if it has none
     */
    long beat(long now, InFlight inFlight, long disturbedNanos) {
        boolean measures = routesAlways != null && lastNanos - disturbedNanos > 0;
        routesAlways = routesAlways == null ? inFlight.routes : InFlight.common(routesAlways, inFlight.routes);
        ranIdle |= inFlight.isIdle();
        double gap = (double) (now - lastNanos);
        lastNanos = now;
        if (measures) {
            gaps++;
            sum += gap;
            squares += gap * gap;
            requests += inFlight.requests.size();
            boolean ownPace = ranIdle || (routesAlways.length == 0 && requests >= (long) CROWD * gaps);
            if (gaps == TIMER_GAPS && ownPace && spreadsLessThan(TIMER_SPREAD)) {
                pass();
            } else if (gaps == test.window()) {
                credit = Math.max(0, credit - 1);
                windows = Math.min(ROUTINE_WINDOWS, windows + 1);
                routineNanos = ownPace && windows == ROUTINE_WINDOWS ? Math.max(1, (long) (sum / gaps)) : 0;
                if (ownPace && spreadsLessThan(test.spread())) {
                    pass();
                }
                gaps = 0;
                sum = 0;
                squares = 0;
                requests = 0;
            }
        }
        return credit > 0 ? periodNanos : 0;
    }

    boolean keepsBeat() {
        return credit > 0;
    }

    /** The mean gap of a statement that goes on whatever the traffic, as a busy worker's does; 0 for any other. */
    long routine() {
        return routineNanos;
    }

    private boolean spreadsLessThan(double share) {
        double mean = sum / gaps;
        return squares / gaps - mean * mean < share * share * mean * mean;
    }

    private void pass() {
        credit = test.trusted();
        periodNanos = Math.max(1, (long) (sum / gaps));
    }
}
