package dev.freshet.attribution;

import dev.freshet.attribution.Sorting.Proof;
import dev.freshet.url.Route;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Weighs what one render shows of whether its route reads the database. */
final class RouteProof {
    /** The least chance that a statement has a URL's values by coincidence. */
    private static final double SAME_VALUES = 0.01;

    /** A statement that others would put into every second render shows nothing. */
    private static final double COMMON = 0.5;

    private final Workload workload;
    private final RouteEvidence.Table routes;
    private final Flight flight;
    private final RouteEvidence route;
    private final boolean witness;

    RouteProof(Workload workload, RouteEvidence.Table routes, Flight flight) {
        this.workload = workload;
        this.routes = routes;
        this.flight = flight;
        this.route = routes.of(flight.request.route);
        this.witness = route.admitsWitness(flight);
    }

    /**
     * Whether the page is one of some sibling paths that look themselves up by a proven shape of statement. The route
     * then shares what they have shown of pollers.
     */
    boolean joinSiblings(Collection<Candidate> candidates) {
        boolean joined = false;
        for (Candidate candidate : candidates) {
            Route siblings = candidate.claim.namesPage() && candidate.readsTable() && !route.isDoubted()
                    ? flight.request.values().siblings(candidate.match)
                    : null;
            double chance = siblings == null ? 1 : chanceOf(candidate);
            if (siblings != null
                    && !siblings.equals(flight.request.route)
                    && chance < 1
                    && (witness
                            ? routes.of(siblings).sawShape(candidate.print.shape(), chance)
                            : routes.of(siblings).hasProven(candidate.print.shape()))) {
                route.siblings = siblings;
                joined = true;
            }
        }
        return joined;
    }

    List<RouteEvidence> routeAndSiblings() {
        return route.siblings == null ? List.of(route) : List.of(routes.of(route.siblings), route);
    }

    /** Notes the statements that count for the render. */
    Proof weigh(Collection<Candidate> counted, PageHistory.@Nullable Step step) {
        if (step == null ? counted.isEmpty() : hasNothingOfItsOwn(counted, step)) {
            route.sawNoRead();
            return Proof.REFUTED;
        }
        Map<Long, Double> chances = new HashMap<>();
        for (Candidate candidate : counted) {
            if (candidate.readsTable()) {
                double chance = chanceOf(candidate);
                chances.merge(candidate.print.shape(), chance, Math::min);
                PageHistory.Entry entry = step == null ? null : step.entries().get(candidate.print.whole());

                if (candidate.claim.tagged()) {
                    route.sawProof(0);
                } else if (entry != null && entry.since == 1) {
                    route.sawProof(entry.following.chance());
                    chance = Math.min(chance, entry.following.chance());
                }
                if (chance <= SAME_VALUES) {
                    servedPage(candidate);
                }
            }
        }
        route.saw(chances, witness);

        if (route.isProven()) {
            return Proof.PROVEN;
        }
        return chances.values().stream().anyMatch(chance -> chance < 1) ? Proof.GROWING : Proof.NONE;
    }

    /** Notes the connection of a statement that is the page's, unless a worker's run could be taken for it. */
    void servedPage(Candidate candidate) {
        List<Long> connections = candidate.runs.stream()
                .filter(run -> run.tie() == Flight.Tie.ID || !candidate.claim.tagged())
                .map(run -> run.sighting().connection())
                .distinct()
                .toList();
        if (connections.size() == 1) {
            workload.servedPage(connections.get(0));
        }
    }

    /** Tells the table that the evidence has grown. */
    void reweigh() {
        routes.reweigh(flight.request.route);
        if (route.siblings != null) {
            routes.reweigh(route.siblings);
        }
    }

    /** A page that reads the database begins each render alike, whatever its data. */
    private boolean hasNothingOfItsOwn(Collection<Candidate> counted, PageHistory.Step step) {
        return step.remembered().isEmpty()
                && counted.stream()
                        .noneMatch(candidate -> step.wasInEveryRender(candidate)
                                || candidate.claim.mayBeRemembered(workload, flight.request));
    }

    /** That somebody else put the statement into this render; 1 where that cannot be told. */
    private double chanceOf(Candidate candidate) {
        Workload.Study study = candidate.claim.study();
        if (candidate.claim.tagged()) {
            return 0;
        }
        if (study == null || candidate.claim.paced()) {
            return 1;
        }
        boolean onlyRoute = candidate.runs.stream()
                .anyMatch(run ->
                        run.sighting().study != null && run.sighting().inFlight.hasOnlyRouteOf(flight.request));
        double chance = Math.min(
                onlyRoute ? workload.expectedFromBackground(study.shape(), flight.nanos(), flight.endNanos) : 1,
                candidate.claim.namesPage() ? SAME_VALUES : 1);
        // Traffic may go round Freshet, so a statement that others run often shows little, however it ran.
        chance = Math.max(chance, workload.expectedFromOthers(study, candidate.runs.size(), flight));
        return chance < COMMON ? chance : 1;
    }
}
