package dev.freshet.cache;

import dev.freshet.core.Ticker;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * The time that matching rows to reads may take: a quarter of all that passes, of which some can be saved up. So a
 * rare change is tried against however many reads, and a stream of them cannot hold up the feed. Not thread-safe.
 */
final class MatchBudget {
    static final Duration MOST_SAVED = Duration.ofMillis(250);

    /** For checking one render against the recent changes. */
    static final Duration PER_RENDER = Duration.ofMillis(100);

    private static final int SHARE = 4;

    private final Ticker ticker;
    private long savedNanos = MOST_SAVED.toNanos();
    private long countedNanos;

    MatchBudget(Ticker ticker) {
        this.ticker = ticker;
        this.countedNanos = ticker.nanos();
    }

    /** Runs work that can ask whether there is still time. */
    <T> T spend(Function<BooleanSupplier, T> work) {
        long start = ticker.nanos();
        long allowed = Math.min(MOST_SAVED.toNanos(), savedNanos + (start - countedNanos) / SHARE);
        T result = work.apply(() -> ticker.nanos() - start < allowed);
        countedNanos = start;
        savedNanos = Math.max(0, allowed - (ticker.nanos() - start));
        return result;
    }

    /** Apart from the feed's, so that a costly render refuses only itself. */
    BooleanSupplier forOneRender() {
        long start = ticker.nanos();
        return () -> ticker.nanos() - start < PER_RENDER.toNanos();
    }
}
