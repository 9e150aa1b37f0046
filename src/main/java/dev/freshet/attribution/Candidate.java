package dev.freshet.attribution;

import dev.freshet.attribution.Flight.Tie;
import dev.freshet.footprint.Footprint;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** All the runs of one statement in one render, while it is being decided whose they were. */
final class Candidate {
    final Fingerprint print;
    final List<Run> runs;
    final Claim claim;

    final UrlValues.Match match;

    /**
     * What speaks for a statement being the page's own, whatever other renders show.
     *
     * @param alone whether it ran with no other request in flight
     * @param namesPage whether its values are this URL's, and no other's in flight
     * @param hasUrlValue whether it has any, be it a small number
     * @param study null if every run is known to have been sent by this request or for another
     */
    record Claim(
            boolean tagged,
            boolean alone,
            boolean namesPage,
            boolean hasUrlValue,
            boolean paced,
            Workload.@Nullable Study study) {
        /** Whether it is the page's beyond doubt. */
        boolean isPlain(Workload workload) {
            return tagged || (alone && study != null && !workload.ranIdle(study));
        }

        boolean othersRun(Workload workload, Request request) {
            return !tagged && (study == null || workload.othersRun(study, request, alone));
        }

        /** Whether a later render may lack it only because the site kept its answer. */
        boolean mayBeRemembered(Workload workload, Request request) {
            boolean aboutPage = namesPage || (hasUrlValue && study != null && workload.neverRanWithout(study, request));
            return (aboutPage && !paced) || !othersRun(workload, request);
        }
    }

    Candidate(List<Run> runs, Request request) {
        this.runs = runs;
        this.print = runs.get(0).print();
        this.match = request.values().in(print);
        List<Run> own = runs.stream()
                .filter(run -> run.tie() == Tie.ID || run.sighting().study != null)
                .toList();
        boolean namesPage = match.weight() >= UrlValues.TELLING
                && own.stream().anyMatch(run -> run.tie() == Tie.ID || !fitsAnother(run, request));
        this.claim = new Claim(
                own.stream().anyMatch(run -> run.tie() == Tie.ID),
                own.stream().anyMatch(run -> !run.sighting().inFlight.hasOtherThan(request)),
                namesPage,
                match.weight() > 0,
                runs.stream().allMatch(Run::isPaced),
                own.stream()
                        .map(run -> run.sighting().study)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null));
    }

    List<Footprint> footprints() {
        return runs.stream()
                .map(Run::footprint)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    boolean readsTable() {
        return runs.stream().anyMatch(Run::readsTable);
    }

    boolean spoils() {
        return runs.stream().anyMatch(Run::spoils);
    }

    private boolean fitsAnother(Run run, Request request) {
        return run.sighting().inFlight.requests.stream()
                .anyMatch(other -> !other.fillsSamePageAs(request)
                        && other.values().in(print).weight() >= match.weight());
    }
}
