package dev.freshet.attribution;

import dev.freshet.attribution.Flight.Tie;
import dev.freshet.attribution.Workload.Pace;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Clears one render of the pollers that its route is known to do without, and notes which it did without itself. */
final class Pollers {
    /** After so many renders of a route in a row that a poller spoilt, chance is no longer waited for. */
    static final int RENDERS_BEFORE_TRIAL = 3;

    /** A poller that runs less often than this in a render misses enough of them by itself. */
    private static final double FAST = 0.6;

    private final Workload workload;
    private final Flight flight;
    private final List<Run> runs;
    private final List<RouteEvidence> routes;
    private final @Nullable PageHistory history;
    private final boolean samePageAgain;

    /** Connections that did more in this render than poll, and so may have served the page. */
    private final Set<Long> working;

    /** The {@code routes} are its siblings', if it has any, and its own. */
    Pollers(
            Workload workload,
            Flight flight,
            List<Run> runs,
            List<RouteEvidence> routes,
            @Nullable PageHistory history,
            Likeness.@Nullable Digest page) {
        this.workload = workload;
        this.flight = flight;
        this.runs = runs;
        this.routes = routes;
        this.history = history;
        this.samePageAgain = history != null && history.lastGave(page);
        this.working = runs.stream()
                .filter(run -> run.sighting().pace() != Pace.ONE_CONNECTION || !isDoneWithout(run))
                .map(run -> run.sighting().connection())
                .collect(Collectors.toSet());
    }

    boolean clears(Run run) {
        Workload.Study study = run.sighting().study;
        if (run.tie() != Tie.OVERLAP || study == null || !run.isPaced() || !isDoneWithout(run)) {
            return false;
        }
        if (study.pace() != Pace.ONE_CONNECTION
                && workload.isOutOfPlace(study, run.sighting().connection())) {
            return false;
        }
        // A read that can be tracked costs nothing until its rows change, so only then is the risk worth taking.
        if (!working.contains(run.sighting().connection())) {
            return run.spoils() || workload.hasChanged(study);
        }
        return isFast(study)
                && (run.spoils()
                        ? flight.isTagged() || samePageAgain
                        : samePageAgain
                                && history != null
                                && history.outlivedChangeOf(run.print().whole(), flight));
    }

    /** Whether it is a poll that costs the page, and that only a trial can be expected to clear. */
    private boolean isInTheWay(Run run) {
        Workload.Study study = run.sighting().study;
        return study != null
                && run.isPaced()
                && isFast(study)
                && !isDoneWithout(run)
                && (run.spoils() || workload.hasChanged(study));
    }

    /** For a render that is known to have read the database. */
    void learn(Collection<Candidate> counted, Trials trials) {
        // By shape: a sibling that runs the same statement with other values has not done without it.
        Set<Long> heard = runs.stream().map(run -> run.print().shape()).collect(Collectors.toSet());
        Collection<Workload.Poller> known = workload.pollers();
        for (Workload.Poller poller : known) {
            if (!heard.contains(poller.shape())) {
                routes.get(0).finishedWithout(poller.whole(), flight.endNanos);
            }
        }
        Set<Long> inTheWay = counted.stream()
                .flatMap(candidate -> candidate.runs.stream())
                .filter(this::isInTheWay)
                .map(run -> run.print().whole())
                .collect(Collectors.toSet());
        int inARow = routes.stream()
                .mapToInt(route -> route.blocked(!inTheWay.isEmpty()))
                .max()
                .orElse(0);
        trials.want(
                flight.request.route,
                known.stream()
                        .filter(poller -> inARow >= RENDERS_BEFORE_TRIAL && inTheWay.contains(poller.whole()))
                        .toList(),
                flight.nanos());
    }

    private boolean isFast(Workload.Study study) {
        return workload.runsPer(study, flight) >= FAST;
    }

    private boolean isDoneWithout(Run run) {
        return isDoneWithout(run.print().whole());
    }

    private boolean isDoneWithout(long whole) {
        return routes.stream().anyMatch(route -> route.hasFinishedWithout(whole, flight.endNanos));
    }
}
