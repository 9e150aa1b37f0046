package dev.freshet.audit;

import dev.freshet.cache.CacheManager;
import dev.freshet.store.Page;
import dev.freshet.url.Route;
import dev.freshet.web.Rendering;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Audits one page, and acts on a mismatch. */
public final class Auditor {
    private static final Logger log = LoggerFactory.getLogger(Auditor.class);

    /** The answer to {@code GET /api/audit}. */
    public record View(
            boolean enabled,
            @Nullable Double freshShare,
            Map<String, Long> results,
            List<Probation.Term> probation,
            List<Findings.Mismatch> mismatches) {}

    /** How an audit ended, and how many renders it cost the origin. */
    record Audit(Result result, int renders) {}

    private final boolean enabled;
    private final Examiner examiner;
    private final CacheManager manager;
    private final Probation probation;
    private final Findings findings;

    Auditor(boolean enabled, Examiner examiner, CacheManager manager, Probation probation, Findings findings) {
        this.enabled = enabled;
        this.examiner = examiner;
        this.manager = manager;
        this.probation = probation;
        this.findings = findings;
    }

    Audit audit(Page page) throws InterruptedException {
        Audit audit = examine(page);
        findings.count(audit.result());
        return audit;
    }

    Findings findings() {
        return findings;
    }

    public View view() {
        return new View(enabled, findings.freshShare(), findings.counts(), probation.terms(), findings.newestFirst());
    }

    private Audit examine(Page page) throws InterruptedException {
        Optional<Rendering> stored = examiner.skips(page) ? Optional.empty() : examiner.stored(page);
        if (stored.isEmpty()) {
            return new Audit(Result.SKIPPED, 0);
        }
        Examiner.Series series = examiner.study(page, List.of(stored.get()));
        if (series.end() == Result.STALE) {
            convict(page);
            findings.keep(
                    page,
                    stored.get(),
                    Objects.requireNonNull(series.comparison()).differences(stored.get()));
        }
        return new Audit(series.end(), series.renders());
    }

    private void convict(Page page) {
        Route route = page.resource().route();
        // In this order, a render under way either gets the short lifetime or is refused by the purge.
        probation.begin(route);
        manager.drop(page, AuditReason.AUDIT_MISMATCH);
        manager.purge(
                other -> other.stamp() != null && other.resource().route().equals(route), AuditReason.AUDIT_PROBATION);
        log.warn(
                "A stored page of {} differed from a fresh render, so the route is on a short lifetime ({}). See /api/audit.",
                route,
                AuditReason.AUDIT_MISMATCH.code());
    }
}
