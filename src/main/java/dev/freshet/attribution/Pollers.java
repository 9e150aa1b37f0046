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

    /** A poller whose period is more than this many renders misses enough of them by itself. */
    private static final double FAST = 1.5;

    private final Flight flight;
    private final List<Run> runs;
    private final List<RouteEvidence> routes;
    private final @Nullable PageHistory history;
    private final boolean samePageAgain;

    /** Connections that did more in this render than poll, and so may have served the page. */
    private final Set<Long> working;

    /** The {@code routes} are the page's own and its siblings'. */
    Pollers(
            Flight flight,
            List<Run> runs,
            List<RouteEvidence> routes,
            @Nullable PageHistory history,
            Likeness.@Nullable Digest page) {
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
        if (run.tie() != Tie.OVERLAP || study == null || study.pace() == Pace.NONE || !isDoneWithout(run)) {
            return false;
        }
        if (working.contains(run.sighting().connection())
                && !(isFast(study.periodNanos()) && (flight.isTagged() || samePageAgain))) {
            return false;
        }
        // A read that can be tracked costs nothing until its rows change, so only then is the risk worth taking.
        return run.spoils() || (samePageAgain && hasChanged(run.print()));
    }

    /** Whether it stands in the page's way. */
    boolean isInTheWay(Candidate candidate) {
        return candidate.claim.paced() && (candidate.spoils() || hasChanged(candidate.print));
    }

    /** For a render that is known to have read the database. */
    void learn(Workload workload, Trials trials, boolean blocked) {
        // By shape: a sibling that runs the same statement with other values has not done without it.
        Set<Long> heard = runs.stream().map(run -> run.print().shape()).collect(Collectors.toSet());
        Collection<Workload.Poller> known = workload.pollers();
        for (Workload.Poller poller : known) {
            if (!heard.contains(poller.shape())) {
                routes.forEach(route -> route.finishedWithout(poller.whole(), flight.endNanos));
            }
        }
        int inARow =
                routes.stream().mapToInt(route -> route.blocked(blocked)).max().orElse(0);
        trials.want(
                flight.request.route,
                known.stream()
                        .filter(poller -> inARow >= RENDERS_BEFORE_TRIAL
                                && isFast(poller.periodNanos())
                                && !isDoneWithout(poller.whole()))
                        .toList(),
                flight.nanos());
    }

    private boolean hasChanged(Fingerprint print) {
        return history != null && history.outlivedChangeOf(print.whole(), flight);
    }

    private boolean isFast(long periodNanos) {
        return (double) periodNanos <= FAST * (double) flight.nanos();
    }

    private boolean isDoneWithout(Run run) {
        return isDoneWithout(run.print().whole());
    }

    private boolean isDoneWithout(long whole) {
        return routes.stream().anyMatch(route -> route.hasFinishedWithout(whole, flight.endNanos));
    }
}
