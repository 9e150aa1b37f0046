package dev.freshet.cache;

import dev.freshet.attribution.Accounts;
import dev.freshet.attribution.Flight;
import dev.freshet.attribution.Likeness;
import dev.freshet.attribution.Sorter;
import dev.freshet.attribution.Sorting;
import dev.freshet.attribution.Sorting.Proof;
import dev.freshet.attribution.Sorting.Sorted;
import dev.freshet.cache.Render.Verdict;
import dev.freshet.capture.Observation;
import dev.freshet.catalog.Catalog;
import dev.freshet.core.Reason;
import dev.freshet.footprint.Analysis;
import dev.freshet.footprint.Analyzer;
import dev.freshet.footprint.Footprint;
import dev.freshet.row.Change;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Turns the statements that count for a render into its verdict and its dependencies. */
public final class FillJudge {
    /**
     * A render's verdict.
     *
     * @param sorting null if its statements were not looked at
     */
    record Judgement(
            Verdict verdict,
            List<Dependency> dependencies,
            @Nullable Sorting sorting) {
        boolean wasCompared() {
            return sorting != null && sorting.wasCompared();
        }
    }

    private final Analyzer analyzer;
    private final Sorter sorter;
    private final Accounts accounts;
    private final CacheManager manager;
    private final Duration clockLifetime;

    /** A page whose SQL reads the clock lives no longer than {@code clockLifetime}. */
    public FillJudge(
            Analyzer analyzer, Sorter sorter, Accounts accounts, CacheManager manager, Duration clockLifetime) {
        this.analyzer = analyzer;
        this.sorter = sorter;
        this.accounts = accounts;
        this.manager = manager;
        this.clockLifetime = clockLifetime;
        manager.addListener(new Lapses(sorter));
    }

    /** Judges a flight that has ended. */
    Judgement judge(Flight flight, Render.Options options, Likeness likeness) {
        Catalog catalog = manager.catalog();
        if (!flight.isComplete() || (catalog == null && !flight.heardNothing())) {
            accounts.forget(flight.resource());
            Reason why = flight.isComplete() ? FillReason.FEED_DOWN : FillReason.TOO_MUCH_SQL;
            return new Judgement(new Verdict.Untrackable(why, "", flight.isComplete()), List.of(), null);
        }
        Sorting sorting = sort(flight, options, likeness, catalog);
        // The surest obstacle is the one to name: mending another would not help.
        Sorted refusing = sorting.runs().stream()
                .filter(sorted -> sorted.counts() && refusal(sorted) != null)
                .min(Comparator.comparing(Sorted::provisional)
                        .thenComparing(sorted -> sorted.evidence().whose()))
                .orElse(null);
        Verdict verdict = refusing == null ? null : refusal(refusing);
        List<Dependency> dependencies = verdict == null ? dependencies(flight, sorting) : List.of();
        if (verdict == null) {
            verdict = verdict(flight, options, sorting, dependencies);
        }
        boolean passing = verdict instanceof Verdict.Untrackable no && no.passing();
        accounts.put(sorting, refusing, passing);
        return new Judgement(verdict, verdict instanceof Verdict.Trackable ? dependencies : List.of(), sorting);
    }

    /** Notes what a page was stored with. Returns whether another render could take some of that away. */
    boolean stored(Object page, Judgement judgement) {
        Sorting sorting = judgement.sorting();
        boolean lasts = judgement.verdict() instanceof Verdict.Trackable tracked && tracked.lifetimeCap() == null;
        if (sorting == null || !lasts || !sorting.couldBeNarrower()) {
            return false;
        }
        sorter.stored(page, sorting);
        return true;
    }

    /** What a stored page still depends on, given a flight that rendered it again; empty if that shows nothing. */
    Optional<List<Footprint>> compare(Object page, Flight flight, Render.Options options, Likeness likeness) {
        Catalog catalog = manager.catalog();
        if (!flight.isComplete() || catalog == null) {
            return Optional.empty();
        }
        Sorting sorting = sort(flight, options, likeness, catalog);
        Optional<List<Footprint>> needed = sorter.stillNeeded(page, sorting);
        if (needed.isPresent()) {
            accounts.put(sorting, null, false);
        }
        return needed;
    }

    private Sorting sort(Flight flight, Render.Options options, Likeness likeness, @Nullable Catalog catalog) {
        return sorter.sort(
                flight, seen -> analyze(seen, options.ignoredTables(), catalog), likeness, manager::betweenCommits);
    }

    private Analysis analyze(Observation observation, Set<String> ignoredTables, @Nullable Catalog catalog) {
        if (observation instanceof Observation.Unreadable unreadable) {
            return new Analysis.Untrackable(unreadable.reason(), unreadable.detail());
        }
        if (catalog == null) {
            return new Analysis.Untrackable(FillReason.FEED_DOWN, "");
        }
        Analysis analysis = analyzer.analyze(((Observation.Ran) observation).query(), catalog);
        return analysis instanceof Analysis.Tracked tracked && !ignoredTables.isEmpty()
                ? new Analysis.Tracked(PartlyIgnored.of(tracked.footprint(), ignoredTables))
                : analysis;
    }

    private static @Nullable Verdict refusal(Sorted sorted) {
        if (sorted.run().analysis() instanceof Analysis.Untrackable untrackable) {
            return new Verdict.Untrackable(untrackable.reason(), untrackable.detail(), sorted.provisional());
        }
        return sorted.run().readsTable()
                        && sorted.run().observation() instanceof Observation.Ran ran
                        && !ran.settled().getAsBoolean()
                ? new Verdict.Untrackable(FillReason.UNCOMMITTED_WRITE, "", true)
                : null;
    }

    private static List<Dependency> dependencies(Flight flight, Sorting sorting) {
        Map<Footprint, Long> since = new LinkedHashMap<>();
        for (Sorted sorted : sorting.runs()) {
            Footprint footprint = sorted.run().footprint();
            if (sorted.counts() && footprint != null && sorted.run().observation() instanceof Observation.Ran ran) {
                since.merge(footprint, ran.snapshotNanos(), (one, other) -> one - other < 0 ? one : other);
            }
        }
        if (!since.isEmpty()) {
            sorting.remembered().forEach(footprint -> since.putIfAbsent(footprint, flight.startNanos()));
        }
        return since.entrySet().stream()
                .map(read -> new Dependency(read.getKey(), read.getValue()))
                .toList();
    }

    private Verdict verdict(Flight flight, Render.Options options, Sorting sorting, List<Dependency> dependencies) {
        if (flight.heardNothing()) {
            return new Verdict.NoSql();
        }
        if (dependencies.stream()
                .allMatch(dependency -> dependency.footprint().reads().isEmpty())) {
            return new Verdict.Untrackable(FillReason.NO_TABLE_READ, "");
        }
        if (sorting.proof() != Proof.PROVEN && !options.trustRoute()) {
            return new Verdict.Untrackable(
                    FillReason.ROUTE_UNPROVEN, flight.resource().route().toString(), sorting.proof() == Proof.GROWING);
        }
        if (flight.overlappedTrial()) {
            return new Verdict.Untrackable(FillReason.TRIAL, "", true);
        }
        boolean readsClock = dependencies.stream()
                .anyMatch(dependency -> dependency.footprint().readsClock());
        return new Verdict.Trackable(readsClock ? clockLifetime : null);
    }

    /** Ends the evidence that a commit, a purge or a gap in the feed has put in doubt. */
    private record Lapses(Sorter sorter) implements CacheListener {
        @Override
        public void changed(Change change, BooleanSupplier hasTime) {
            sorter.changed(change, hasTime);
        }

        @Override
        public void dropped(Drop drop) {
            if (drop.cause() == DropCause.PURGED || !(drop.cause() instanceof DropCause)) {
                sorter.forget(drop.page().resource(), drop.page().variant());
            }
        }

        @Override
        public void emptied() {
            sorter.forgetPages();
        }
    }
}
