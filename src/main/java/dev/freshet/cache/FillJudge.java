package dev.freshet.cache;

import dev.freshet.cache.Render.Verdict;
import dev.freshet.capture.Attribution;
import dev.freshet.capture.Attribution.Attributed;
import dev.freshet.capture.Attribution.Tie;
import dev.freshet.capture.Observation;
import dev.freshet.catalog.Catalog;
import dev.freshet.core.Reason;
import dev.freshet.footprint.Analysis;
import dev.freshet.footprint.Analyzer;
import dev.freshet.footprint.Footprint;
import dev.freshet.url.Route;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the statements that a render may have run into its verdict and its dependencies. */
public final class FillJudge {
    record Judgement(Verdict verdict, List<Dependency> dependencies) {
        static Judgement untrackable(Reason reason, String detail) {
            return untrackable(reason, detail, false);
        }

        static Judgement untrackable(Reason reason, String detail, boolean passing) {
            return new Judgement(new Verdict.Untrackable(reason, detail, passing), List.of());
        }
    }

    private final Analyzer analyzer;
    private final Duration clockLifetime;
    private final RouteEvidence evidence = new RouteEvidence();

    /** A page whose SQL reads the clock lives no longer than {@code clockLifetime}. */
    public FillJudge(Analyzer analyzer, Duration clockLifetime) {
        this.analyzer = analyzer;
        this.clockLifetime = clockLifetime;
    }

    Judgement judge(Route route, Render.Options options, Attribution.Gathered gathered, @Nullable Catalog catalog) {
        if (!gathered.complete()) {
            return Judgement.untrackable(FillReason.TOO_MUCH_SQL, "");
        }
        if (gathered.statements().isEmpty()) {
            evidence.sawNoSql(route);
            return new Judgement(new Verdict.NoSql(), List.of());
        }
        if (catalog == null) {
            return Judgement.untrackable(FillReason.FEED_DOWN, "", true);
        }
        Map<Footprint, Long> since = new LinkedHashMap<>();
        Tie firmest = null;
        for (Attributed statement : gathered.statements()) {
            if (statement.observation() instanceof Observation.Unreadable unreadable) {
                return Judgement.untrackable(unreadable.reason(), unreadable.detail());
            }
            Observation.Ran ran = (Observation.Ran) statement.observation();
            Analysis analysis = analyzer.analyze(ran.query(), catalog);
            if (analysis instanceof Analysis.Untrackable untrackable) {
                return Judgement.untrackable(untrackable.reason(), untrackable.detail());
            }
            if (analysis instanceof Analysis.Tracked tracked) {
                Footprint footprint = PartlyIgnored.of(tracked.footprint(), options.ignoredTables());
                since.merge(footprint, ran.snapshotNanos(), (one, other) -> one - other < 0 ? one : other);
                if (!footprint.reads().isEmpty()) {
                    if (!ran.settled().getAsBoolean()) {
                        return Judgement.untrackable(FillReason.UNCOMMITTED_WRITE, "", true);
                    }
                    firmest = firmest == null || statement.tie().compareTo(firmest) < 0 ? statement.tie() : firmest;
                }
            }
        }
        if (firmest == null) {
            return Judgement.untrackable(FillReason.NO_TABLE_READ, "");
        }
        if (!evidence.sawRead(route, firmest) && !options.trustRoute()) {
            return Judgement.untrackable(FillReason.ROUTE_UNPROVEN, route.toString(), firmest == Tie.ALONE);
        }
        boolean readsClock = since.keySet().stream().anyMatch(Footprint::readsClock);
        return new Judgement(
                new Verdict.Trackable(readsClock ? clockLifetime : null),
                since.entrySet().stream()
                        .map(read -> new Dependency(read.getKey(), read.getValue()))
                        .toList());
    }
}
