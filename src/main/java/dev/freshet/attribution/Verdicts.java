package dev.freshet.attribution;

import dev.freshet.attribution.Flight.Tie;
import dev.freshet.attribution.PageHistory.Entry;
import dev.freshet.attribution.PageHistory.Step;
import dev.freshet.attribution.Sorting.Proof;
import dev.freshet.attribution.Sorting.Sorted;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Names the evidence for each statement of one render, once pollers and earlier renders have been taken into account. */
final class Verdicts {
    /** A statement that has been in so many renders in a row is not expected to go away. */
    private static final int SETTLED_RENDERS = 3;

    private final Workload workload;
    private final @Nullable Step step;
    private final Map<Long, Evidence> evidence = new HashMap<>();
    private final List<Candidate> counted = new ArrayList<>();

    /** The {@code step} is null if the render was compared with no other. */
    Verdicts(Workload workload, Collection<Candidate> candidates, @Nullable Step step) {
        this.workload = workload;
        this.step = step;
        for (Candidate candidate : candidates) {
            Evidence found = evidenceOf(candidate);
            evidence.put(candidate.print.whole(), found);
            if (found != Evidence.NOT_NEEDED) {
                counted.add(candidate);
            }
        }
    }

    /** What is known of a run from how it was heard, and nothing else. */
    static Evidence byTie(Run run) {
        return switch (run.tie()) {
            case ID -> Evidence.REQUEST_ID;
            case LEFT_OUT -> Evidence.IGNORED_CONNECTION;
            case OVERLAP, OTHERS_ID -> Evidence.OVERLAP;
        };
    }

    List<Candidate> counted() {
        return counted;
    }

    /** For {@code all} that the render heard, among which were these {@code polls}. */
    Sorting sorting(Flight flight, List<Run> all, Set<Run> polls, Proof proof) {
        List<Sorted> sorted = new ArrayList<>();
        for (Run run : all) {
            Evidence found = polls.contains(run) ? Evidence.POLLER : byTie(run);
            if (found != Evidence.POLLER && run.tie() != Tie.LEFT_OUT) {
                found = evidence.getOrDefault(run.print().whole(), found);
            }
            boolean hopeful = proof == Proof.GROWING || proof == Proof.PROVEN;
            sorted.add(new Sorted(run, found, hopeful && found == Evidence.OVERLAP && isNew(run)));
        }
        List<Entry> remembered = step == null ? List.of() : step.remembered();
        List<PageHistory.Copy.Read> reads = new ArrayList<>();
        counted.forEach(own -> reads.add(
                new PageHistory.Copy.Read(own.print.whole(), own.print.batch(), own.claim, own.footprints())));
        remembered.forEach(
                own -> reads.add(new PageHistory.Copy.Read(own.whole, own.batch, own.claim, own.footprints)));
        return new Sorting(
                flight,
                sorted,
                remembered.stream().flatMap(entry -> entry.footprints.stream()).toList(),
                proof,
                step,
                reads);
    }

    private Evidence evidenceOf(Candidate candidate) {
        Entry entry = step == null ? null : step.entries().get(candidate.print.whole());
        if (candidate.claim.tagged()) {
            return Evidence.REQUEST_ID;
        }
        if (entry != null && !entry.counted) {
            return Evidence.NOT_NEEDED;
        }
        if (candidate.claim.isPlain(workload)) {
            return Evidence.ALONE;
        }
        if (candidate.claim.namesPage()) {
            return Evidence.URL_VALUES;
        }
        if (step == null || entry == null || step.first() == step.render() || candidate.claim.paced()) {
            return Evidence.OVERLAP;
        }
        if (entry.since <= step.first()) {
            return Evidence.EVERY_RENDER;
        }
        return entry.claim.othersRun(workload, step.request()) ? Evidence.OVERLAP : Evidence.NOBODY_ELSE;
    }

    private boolean isNew(Run run) {
        Entry entry = step == null ? null : step.entries().get(run.print().whole());
        return step != null
                && entry != null
                && step.render() - entry.since + 1
                        < SETTLED_RENDERS + (run.isPaced() ? Pollers.RENDERS_BEFORE_TRIAL : 0);
    }
}
