package dev.freshet.attribution;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the site's statements without ids are like: how often each runs, beside which requests, and at what pace. */
final class Workload {
    static final int MAX_STATEMENTS = 20_000;
    static final int MAX_SHAPES = 10_000;
    static final int MAX_RHYTHMS = 10_000;
    static final int MAX_POLLERS = 256;
    static final int MAX_CONNECTIONS = 10_000;

    private static final int GAPS_IN_A_ROUTINE = 3;

    /** What has not been seen in some stretch of time is taken to happen this often in it. */
    static final double UNSEEN = 0.25;

    /** Rates are over about this long. */
    private static final double MEMORY_NANOS = (double) Duration.ofMinutes(1).toNanos();

    private static final double RUSH_NANOS = (double) Duration.ofSeconds(20).toNanos();

    /** A sum in which each part counts for less as it ages. */
    private static final class Fading {
        private double sum;
        private long nanos;

        void add(double amount, long now) {
            sum = at(now) + amount;
            nanos = now;
        }

        double at(long now) {
            return sum == 0 ? 0 : sum * Math.exp(-Math.max(0, now - nanos) / MEMORY_NANOS);
        }
    }

    /** The runs of one statement, or of all statements of one shape. Guarded by the workload's lock. */
    static final class Runs {
        private final long firstNanos;
        private final Fading recent = new Fading();
        private final Fading idle = new Fading();
        private long count;
        private boolean ranIdle;
        private boolean inexact;

        /** The pages (of a statement) or routes (of a shape) that were in flight every time. */
        private int[] always;

        private @Nullable Rhythm inPool;
        private @Nullable Rhythm loosely;
        private boolean changes;

        /** The share of its latest runs that came on connections which serve pages. */
        private double amongPages;

        /** How much idle time there had been by its last run in it. */
        private long lastIdleNanos;

        private Runs(long now, int[] inFlight) {
            this.firstNanos = now;
            this.always = inFlight;
        }

        private void add(long now, int[] inFlight) {
            count++;
            recent.add(1, now);
            always = InFlight.common(always, inFlight);
            if (inFlight.length == 0) {
                ranIdle = true;
                idle.add(1, now);
            }
        }
    }

    /** Whether a run kept a poller's beat, and where that beat is heard. */
    enum Pace {
        NONE,
        /** A rough beat in the pool, or a routine on a connection that has served no page. */
        LOOSE,
        POOL,
        ONE_CONNECTION
    }

    /** One run, with all that is known of its like. */
    record Study(Runs statement, Runs shape, Pace pace) {}

    record Poller(long whole, long shape, long periodNanos) {}

    private record OnConnection(long connection, long whole) {}

    private final Map<Long, Runs> statements = new Lru<>(MAX_STATEMENTS);
    private final Map<Long, Runs> shapes = new Lru<>(MAX_SHAPES);
    private final Map<OnConnection, Rhythm> rhythms = new Lru<>(MAX_RHYTHMS);
    private final Map<Long, Poller> pollers = new Lru<>(MAX_POLLERS);
    private final Map<Long, Boolean> servingPages = new Lru<>(MAX_CONNECTIONS);
    private final Turnover turnover = new Turnover();
    private final Fading idleNanos = new Fading();
    private final long startNanos;
    private long disturbedNanos;
    private long countedNanos;
    private long allIdleNanos;
    private int requests;
    private double requestNanos;

    Workload(long now) {
        startNanos = now;
        countedNanos = now;
        disturbedNanos = now - 1;
    }

    /** Notes how many requests are in flight from now on, and returns the time that all so far have taken together. */
    synchronized double inFlight(int count, long now) {
        long passed = Math.max(0, now - countedNanos);
        requestNanos += (double) requests * passed;
        if (requests == 0) {
            idleNanos.add(faded(passed), now);
            allIdleNanos += passed;
        } else {
            // The quiet before a rush says little of the background work during it.
            idleNanos.sum *= Math.exp(-(requests - 1.0) * (double) passed / RUSH_NANOS);
        }
        countedNanos += passed;
        requests = count;
        return requestNanos;
    }

    synchronized void disturbed(long now) {
        disturbedNanos = now;
    }

    synchronized Study note(Fingerprint print, long connection, InFlight inFlight, long now) {
        Runs statement = statements.computeIfAbsent(print.whole(), unused -> new Runs(now, inFlight.pages));
        Runs shape = shapes.computeIfAbsent(print.shape(), unused -> new Runs(now, inFlight.routes));
        statement.add(now, inFlight.pages);
        shape.add(now, inFlight.routes);
        statement.amongPages += ((servingPages.containsKey(connection) ? 1 : 0) - statement.amongPages) / 16;
        if (inFlight.isIdle()) {
            statement.lastIdleNanos = allIdleNanos + Math.max(0, now - countedNanos);
            shape.lastIdleNanos = statement.lastIdleNanos;
        }
        shape.inexact |= !print.exact();
        if (statement.count == 1) {
            return new Study(statement, shape, Pace.NONE);
        }
        Rhythm onConnection = rhythms.computeIfAbsent(
                new OnConnection(connection, print.whole()), unused -> new Rhythm(Rhythm.Test.ONE_CONNECTION));
        boolean keptBeat = onConnection.keepsBeat();
        long period = onConnection.beat(now, inFlight, disturbedNanos);
        if (period != 0 && !keptBeat) {
            statement.inPool = null; // its beat was this connection's, and must not pass to those that run it next
        }
        Pace pace = Pace.ONE_CONNECTION;
        if (period == 0) {
            if (statement.inPool == null || statement.loosely == null) {
                statement.inPool = new Rhythm(Rhythm.Test.POOL);
                statement.loosely = new Rhythm(Rhythm.Test.LOOSE);
            }
            long strictly = statement.inPool.beat(now, inFlight, disturbedNanos);
            long loosely = statement.loosely.beat(now, inFlight, disturbedNanos);
            if (loosely == 0 && !servingPages.isEmpty() && !servingPages.containsKey(connection)) {
                // Gaps between jobs vary widely, so it takes a few of them to be sure of catching the worker at rest.
                loosely = GAPS_IN_A_ROUTINE * onConnection.routine();
            }
            period = strictly == 0 ? loosely : strictly;
            pace = strictly != 0 ? Pace.POOL : loosely != 0 ? Pace.LOOSE : Pace.NONE;
        }
        if (period != 0) {
            pollers.put(print.whole(), new Poller(print.whole(), print.shape(), period));
        }
        return new Study(statement, shape, pace);
    }

    /** The connection has run a statement that was surely a page's. */
    synchronized void servedPage(long connection) {
        servingPages.put(connection, true);
    }

    /** Whether a connection serves pages, while the statement mostly comes on others: then this run is no poll. */
    synchronized boolean isOutOfPlace(Study study, long connection) {
        return servingPages.containsKey(connection) && study.statement().amongPages < 0.5;
    }

    /** How many runs of the statement, by anybody, fall into a render of this length. */
    synchronized double runsPer(Study study, Flight flight) {
        Runs runs = study.statement();
        return runs.recent.at(flight.endNanos)
                * (double) flight.nanos()
                / Math.max(1, faded(flight.endNanos - runs.firstNanos));
    }

    synchronized boolean isShortLived(long connection, long now) {
        return turnover.isShortLived(connection, now);
    }

    synchronized List<Poller> pollers() {
        return List.copyOf(pollers.values());
    }

    /**
     * Whether anybody but this page is known to run such a statement.
     *
     * @param alone whether it ran with no other request in flight, so that only background work could have
     */
    synchronized boolean othersRun(Study study, Request request, boolean alone) {
        if (study.shape().inexact) {
            return false; // the same statement may have two fingerprints
        }
        return alone
                ? study.shape().ranIdle
                : !neverRanWithout(study, request) || !InFlight.has(study.shape().always, request.route.hashCode());
    }

    synchronized boolean neverRanWithout(Study study, Request request) {
        return InFlight.has(study.statement().always, request.page());
    }

    /** Whether the site already ran this kind of statement at that time. If not, a deploy may have brought it. */
    synchronized boolean wasKnownAt(Study study, long nanos) {
        return study.shape().firstNanos - nanos < 0;
    }

    synchronized boolean ranIdle(Study study) {
        return study.shape().ranIdle;
    }

    /** A commit has touched what the statement reads. */
    synchronized void changed(Study study) {
        study.statement().changes = true;
    }

    synchronized boolean hasChanged(Study study) {
        return study.statement().changes;
    }

    synchronized long count(Study study) {
        return study.statement().count;
    }

    /** How many of these runs background work would put into a render of this length. */
    synchronized double expectedFromBackground(Runs runs, long renderNanos, long now) {
        double rate = (runs.idle.at(now) + UNSEEN) / Math.max(1, idleNanos.at(now));
        // A job that has just begun runs far more often than its average says.
        double latest = runs.ranIdle ? 1.0 / (double) Math.max(1, allIdleNanos - runs.lastIdleNanos) : 0;
        return Math.max(rate, latest) * (double) renderNanos;
    }

    /** At most how many runs of this statement others would put into a render that heard so many. */
    synchronized double expectedFromOthers(Study study, int heard, Flight flight) {
        if (neverRanWithout(study, flight.request)) {
            return 0;
        }
        double earlier = Math.max(0, study.statement().recent.at(flight.endNanos) - heard);
        return earlier * (double) flight.nanos() / Math.max(1, faded(flight.endNanos - startNanos));
    }

    /** A stretch of time that ends now, as {@link Fading} would count it. */
    private static double faded(long nanos) {
        return -MEMORY_NANOS * Math.expm1(-nanos / MEMORY_NANOS);
    }
}
