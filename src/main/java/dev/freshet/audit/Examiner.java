package dev.freshet.audit;

import dev.freshet.cache.CacheManager;
import dev.freshet.change.ChangeFeed;
import dev.freshet.config.AuditProperties;
import dev.freshet.footprint.Footprint;
import dev.freshet.store.Page;
import dev.freshet.web.Rendering;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The steps that the auditor and shadow mode share. Each may block. */
final class Examiner {
    /** A part with two equally likely forms looks wrong in all of these in one audit of 256. */
    static final int MAX_RENDERS = 8;

    /** So that the renders span more than a second, and a timestamp of that grain shows itself. */
    static final Duration BETWEEN_RENDERS = Duration.ofMillis(300);

    /** How far a series of fresh renders got: {@code comparison} is null if it broke off, or if there was nothing to explain. */
    record Series(@Nullable Comparison comparison, Result end, int renders) {}

    private final Prober prober;
    private final CacheManager manager;
    private final ChangeFeed feed;
    private final List<Pattern> ignored;
    private final List<Pattern> skipped;
    private final int maxBody;

    Examiner(Prober prober, CacheManager manager, ChangeFeed feed, AuditProperties settings, int maxBody) {
        this.prober = prober;
        this.manager = manager;
        this.feed = feed;
        this.ignored = settings.ignorePatterns();
        this.skipped = settings.skipPatterns();
        this.maxBody = maxBody;
    }

    /** A page whose SQL reads the clock is known to drift, and has a short lifetime for that. */
    boolean skips(Page page) {
        return page.stamp() == null
                || skipped.stream()
                        .anyMatch(skip ->
                                skip.matcher(page.resource().url().typeA()).find())
                || manager.footprints(page).stream().anyMatch(Footprint::readsClock);
    }

    Optional<Rendering> stored(Page page) {
        return Rendering.of(page, maxBody);
    }

    boolean isStored(Page page) {
        return !manager.footprints(page).isEmpty();
    }

    /** Whether the page outlives every commit that a render so far could have seen. */
    boolean outlivesFence(Page page) {
        return isStored(page) && feed.fence().join() && isStored(page);
    }

    /** Renders a page until the comparison explains all of {@code suspects}, or {@link #MAX_RENDERS} times. */
    Series study(Page page, List<Rendering> suspects) throws InterruptedException {
        Comparison comparison = null;
        for (int renders = 1; ; renders++) {
            Optional<Rendering> fresh = prober.render(page).filter(Examiner::isPage);
            if (fresh.isEmpty()) {
                return new Series(null, Result.FAILED, renders);
            }
            if (!outlivesFence(page)) {
                return new Series(null, Result.OVERTAKEN, renders);
            }
            if (comparison == null && suspects.stream().allMatch(suspect -> Text.identical(suspect, fresh.get()))) {
                return new Series(null, Result.FRESH, renders);
            }
            if (comparison == null) {
                comparison = new Comparison(fresh.get(), ignored);
            } else {
                comparison.learn(fresh.get());
            }
            boolean explained = explains(comparison, suspects);
            if (explained || renders == MAX_RENDERS) {
                Result verdict = explained ? Result.FRESH : Result.STALE;
                return new Series(comparison, comparison.isMostlyNoise() ? Result.UNSTEADY : verdict, renders);
            }
            Thread.sleep(BETWEEN_RENDERS.toMillis());
        }
    }

    static boolean explains(Comparison comparison, List<Rendering> suspects) {
        return suspects.stream()
                .allMatch(suspect -> comparison.differences(suspect).isEmpty());
    }

    /** An origin that is failing or busy says nothing of what the page should be. */
    static boolean isPage(Rendering render) {
        return render.status() < 500 && render.status() != 408 && render.status() != 429;
    }
}
