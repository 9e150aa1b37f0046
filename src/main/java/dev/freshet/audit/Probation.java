package dev.freshet.audit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.core.Ticker;
import dev.freshet.url.Route;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The routes that have lately failed an audit, whose pages get a short lifetime. */
final class Probation {
    static final int MAX_ROUTES = 10_000;

    record Term(String route, long lifetimeSeconds, long remainingSeconds) {}

    private final Duration term;
    private final Duration lifetime;
    private final Ticker ticker;
    private final Cache<Route, Long> began;

    Probation(Duration term, Duration lifetime, Ticker ticker) {
        this.term = term;
        this.lifetime = lifetime;
        this.ticker = ticker;
        this.began = Caffeine.newBuilder()
                .ticker(ticker::nanos)
                .executor(Runnable::run)
                .maximumSize(MAX_ROUTES)
                .expireAfterWrite(term)
                .build();
    }

    /** Starts a route's term, or starts it anew. */
    void begin(Route route) {
        began.put(route, ticker.nanos());
    }

    @Nullable
    Duration lifetimeCap(Route route) {
        return began.getIfPresent(route) == null ? null : lifetime;
    }

    /** The latest first. */
    List<Term> terms() {
        long now = ticker.nanos();
        return began.asMap().entrySet().stream()
                .map(route -> new Term(
                        route.getKey().toString(),
                        lifetime.toSeconds(),
                        term.minusNanos(now - route.getValue()).toSeconds()))
                .sorted(Comparator.comparingLong(Term::remainingSeconds).reversed())
                .toList();
    }
}
