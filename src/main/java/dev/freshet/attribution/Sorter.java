package dev.freshet.attribution;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import dev.freshet.attribution.Flight.Tie;
import dev.freshet.attribution.PageHistory.Step;
import dev.freshet.attribution.Sorting.Proof;
import dev.freshet.attribution.Sorting.Sorted;
import dev.freshet.capture.Observation;
import dev.freshet.core.Ticker;
import dev.freshet.footprint.Analysis;
import dev.freshet.footprint.Footprint;
import dev.freshet.index.PageIndex;
import dev.freshet.row.Change;
import dev.freshet.url.Resource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Sorts what a render heard into the page's own statements and its neighbours', as {@link Attribution} explains. */
public final class Sorter {

    private static final long MAX_COPY_BYTES = 16L << 20;

    /** Runs a step between two commits. Whoever announces commits holds the same lock, and takes it first. */
    @FunctionalInterface
    public interface Between {
        Sorting commits(Function<Changes, Sorting> step);
    }

    private record Kept(PageHistory history, PageHistory.Copy copy) {}

    private final Workload workload;
    private final Trials trials;
    private final Map<Resource, int[]> staggers;
    private final Ticker ticker;
    private Histories histories;
    private final RouteEvidence.Table routes = new RouteEvidence.Table();

    /** By the identity of a stored page. */
    private final Cache<Object, Kept> copies = Caffeine.newBuilder()
            .weakKeys()
            .maximumWeight(MAX_COPY_BYTES)
            .<Object, Kept>weigher((page, kept) -> Ints.saturatedCast(kept.copy().reads().stream()
                    .flatMap(read -> read.footprints().stream())
                    .mapToLong(PageIndex::weigh)
                    .sum()))
            .executor(Runnable::run)
            .build();

    public Sorter(Attribution attribution, Ticker ticker) {
        this.workload = attribution.workload;
        this.trials = attribution.trials;
        this.staggers = attribution.staggers;
        this.ticker = ticker;
        this.histories = new Histories(workload);
    }

    /** Sorts a flight that has ended, and learns from it. */
    public Sorting sort(Flight flight, Function<Observation, Analysis> analyzer, Likeness likeness, Between between) {
        List<Run> all = flight.heard.stream()
                .map(heard -> new Run(heard, analyzer.apply(heard.sighting().observation)))
                .filter(run -> !(run.analysis() instanceof Analysis.Inert))
                .toList();
        List<Run> runs = all.stream().filter(run -> run.tie() != Tie.LEFT_OUT).toList();
        if (runs.stream().anyMatch(Run::isOpaque)) {
            // It may hide any statement, so this render is no witness that the page can do without one.
            List<Sorted> sorted = all.stream()
                    .map(run -> new Sorted(run, Verdicts.byTie(run), false))
                    .toList();
            return new Sorting(flight, sorted, List.of(), Proof.NONE, null, List.of());
        }
        Map<Long, Candidate> heard = candidates(runs, flight);
        var key = new Histories.Key(flight.resource(), likeness.variant());
        if (heard.values().stream().allMatch(candidate -> candidate.claim.isPlain(workload))
                && !needsHistory(key, flight)) {
            return decide(flight, all, runs, heard, null);
        }
        Likeness.Digest page = likeness.digest().get().orElse(null);
        return between.commits(changes -> decide(flight, all, runs, heard, new Compared(key, page, changes)));
    }

    /** Notes what a page was stored with, so that a later render can {@linkplain #stillNeeded narrow} it. */
    public void stored(Object page, Sorting sorting) {
        Step step = sorting.step;
        if (step != null) {
            copies.put(page, new Kept(step.history(), new PageHistory.Copy(step.render(), sorting.reads)));
        }
    }

    /** Those of a stored page's reads that a later render has not cleared; empty if the two cannot be compared. */
    @SuppressWarnings("ReferenceEquality")
    public Optional<List<Footprint>> stillNeeded(Object page, Sorting later) {
        Kept kept = copies.asMap().remove(page);
        Step step = later.step;
        if (kept == null || step == null || step.history() != kept.history()) {
            return Optional.empty();
        }
        if (later.proof() == Proof.REFUTED) {
            return Optional.of(List.of());
        }

        return kept.history().stillNeeded(kept.copy(), step);
    }

    public synchronized void changed(Change change, BooleanSupplier hasTime) {
        histories.changed(change, hasTime, ticker.nanos());
    }

    /** The page may be made by other code from now on. */
    public synchronized void forget(Resource resource, String variant) {
        histories.forget(new Histories.Key(resource, variant));
    }

    /** Commits may have gone unannounced. */
    public synchronized void forgetPages() {
        histories = new Histories(workload);
        copies.invalidateAll();
    }

    private record Compared(Histories.Key key, Likeness.@Nullable Digest page, Changes changes) {}

    /** A route's first render is not stored, and is the likeliest to make reads that the site then remembers. */
    private synchronized boolean needsHistory(Histories.Key key, Flight flight) {
        boolean first = !flight.isTagged()
                && !flight.heardNothing()
                && !routes.of(flight.request.route).isProven();
        return first || histories.find(key, ticker.nanos()) != null;
    }

    private synchronized Sorting decide(
            Flight flight, List<Run> all, List<Run> runs, Map<Long, Candidate> heard, @Nullable Compared compared) {
        RouteProof route = new RouteProof(workload, routes, flight);
        boolean sibling = route.joinSiblings(heard.values());
        heard.values().stream()
                .filter(candidate -> candidate.claim.tagged() || candidate.claim.namesPage())
                .forEach(route::servedPage);
        Pollers pollers = new Pollers(
                workload,
                flight,
                runs,
                route.routeAndSiblings(),
                compared == null ? null : histories.find(compared.key(), flight.endNanos),
                compared == null ? null : compared.page());
        Set<Run> polls =
                runs.stream().filter(pollers::clears).collect(Collectors.toCollection(Sets::newIdentityHashSet));
        Map<Long, Candidate> rest = polls.isEmpty()
                ? heard
                : candidates(
                        runs.stream().filter(Predicate.not(polls::contains)).toList(), flight);
        Step step = compared == null
                ? null
                : histories.add(compared.key(), flight, rest.values(), compared.page(), compared.changes());

        Verdicts verdicts = new Verdicts(workload, rest.values(), step);
        Proof proof = route.weigh(verdicts.counted(), step);
        if (sibling && proof != Proof.REFUTED) {
            proof = Proof.PROVEN;
        }
        if (proof == Proof.REFUTED && compared != null) {
            histories.forget(compared.key()); // the site may have changed, so the page gets a new start
        }
        if (proof == Proof.PROVEN) {
            pollers.learn(verdicts.counted(), trials);
        }
        if (proof != Proof.PROVEN && step != null) {
            step.entries().values().stream()
                    .filter(entry -> entry.since == 1 && !entry.footprints.isEmpty())
                    .map(entry -> entry.following.rivalsOf(flight.request))
                    .filter(rivals -> rivals.length > 0)
                    .min(Comparator.comparingInt(rivals -> rivals.length))
                    .ifPresent(rivals -> staggers.put(flight.resource(), rivals));
        }
        route.reweigh();
        return verdicts.sorting(flight, all, polls, proof);
    }

    private static Map<Long, Candidate> candidates(List<Run> runs, Flight flight) {
        Map<Long, List<Run>> alike = new LinkedHashMap<>();
        runs.forEach(run -> alike.computeIfAbsent(run.print().whole(), unused -> new ArrayList<>(1))
                .add(run));
        Map<Long, Candidate> candidates = new LinkedHashMap<>();
        alike.forEach((whole, same) -> candidates.put(whole, new Candidate(same, flight.request)));
        return candidates;
    }
}
