package dev.freshet.admin.stats;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.primitives.Ints;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import dev.freshet.url.Route;
import dev.freshet.web.Outcome;
import dev.freshet.web.OutcomeListener;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts requests, in all and by route. A hit costs a few increments. */
public final class Traffic implements OutcomeListener {
    private static final int MAX_ROUTES = 2_000;

    /** What is known of one stored page. Of one that was fetched ahead, only its hits are. */
    public record Life(@Nullable Instant stored, @Nullable Duration renderTime, long hits) {}

    /** Since the start. The time saved is, for each hit, what its page took to render, or its route takes lately if that is less. */
    public record Totals(long hits, long stored, long notCached, double savedSeconds, double originSeconds) {
        public long requests() {
            return hits + stored + notCached;
        }
    }

    /** A page's hits, and its render if that was seen. There is one for each page, so it holds no objects of its own. */
    private static final class Fill {
        static final int UNSEEN = -1;
        static final AtomicLongFieldUpdater<Fill> HITS = AtomicLongFieldUpdater.newUpdater(Fill.class, "hits");

        final long storedMillis;
        final int renderMicros;
        final RouteTally route;
        volatile long hits;

        Fill(long storedMillis, int renderMicros, RouteTally route) {
            this.storedMillis = storedMillis;
            this.renderMicros = renderMicros;
            this.route = route;
        }

        long savedMicros() {
            long usual = route.usualRenderMicros();
            return renderMicros == UNSEEN ? usual : Math.min(renderMicros, usual);
        }

        Life life() {
            return renderMicros == UNSEEN
                    ? new Life(null, null, hits)
                    : new Life(Instant.ofEpochMilli(storedMillis), Duration.of(renderMicros, ChronoUnit.MICROS), hits);
        }
    }

    private final Clock clock;
    private final Cache<Route, RouteTally> routes = Caffeine.newBuilder()
            .maximumSize(MAX_ROUTES)
            .executor(Runnable::run)
            .build();
    private final LongAdder hits = new LongAdder();
    private final LongAdder stored = new LongAdder();
    private final LongAdder notCached = new LongAdder();
    private final LongAdder secureRenders = new LongAdder();
    private final LongAdder savedMicros = new LongAdder();
    private final LongAdder originMicros = new LongAdder();

    public Traffic(Clock clock) {
        this.clock = clock;
    }

    @Override
    public void on(Outcome outcome) {
        if (!(outcome instanceof Outcome.Hit) && outcome.resource().scheme().equals("https")) {
            secureRenders.increment();
        }
        if (outcome instanceof Outcome.Hit hit) {
            hits.increment();
            Fill fill = hit.page().statistics() instanceof Fill seen ? seen : unseenFill(hit.page());
            Fill.HITS.incrementAndGet(fill);
            fill.route.hit();
            savedMicros.add(fill.savedMicros());
        } else if (outcome instanceof Outcome.Stored fill) {
            stored.increment();
            originMicros.add(micros(fill.originTime()));
            RouteTally route = tallyOf(fill.resource());
            route.stored(micros(fill.originTime()));
            fill.page().keepStatistics(new Fill(clock.millis(), Ints.saturatedCast(micros(fill.originTime())), route));
        } else if (outcome instanceof Outcome.NotCached refused) {
            notCached.increment();
            originMicros.add(micros(refused.originTime()));
            tallyOf(refused.resource()).refused(refused, clock.instant());
        }
    }

    public Totals totals() {
        return new Totals(hits.sum(), stored.sum(), notCached.sum(), savedMicros.sum() / 1e6, originMicros.sum() / 1e6);
    }

    public Optional<Life> lifeOf(Page page) {
        return page.statistics() instanceof Fill fill ? Optional.of(fill.life()) : Optional.empty();
    }

    /** The routes with requests that were not cached, those that cost the origin most first. */
    public List<RouteTally.Summary> costliestRoutes(int limit) {
        return summaries()
                .filter(route -> route.notCached() > 0)
                .sorted(Comparator.comparingDouble(RouteTally.Summary::originSeconds)
                        .reversed())
                .limit(limit)
                .toList();
    }

    /** Why visitors' requests for this page's route were not cached. */
    public List<RouteTally.Cause> causesOnRoute(Resource page) {
        RouteTally tally = routes.getIfPresent(RouteTally.routeOf(page));
        return tally == null ? List.of() : tally.summary().reasons();
    }

    /** The host of the busiest route. */
    public Optional<String> usualHost() {
        return routes.asMap().values().stream()
                .max(Comparator.comparingLong(RouteTally::requests))
                .map(tally -> tally.summary().host());
    }

    /** The scheme of most of the requests that went to the origin. */
    public Optional<String> usualScheme() {
        long renders = stored.sum() + notCached.sum();
        return renders == 0 ? Optional.empty() : Optional.of(2 * secureRenders.sum() >= renders ? "https" : "http");
    }

    private Stream<RouteTally.Summary> summaries() {
        return routes.asMap().values().stream().map(RouteTally::summary);
    }

    /** A page that was fetched ahead of its visitors had no outcome. */
    private Fill unseenFill(Page page) {
        Fill fill = new Fill(0, Fill.UNSEEN, tallyOf(page.resource()));
        page.keepStatistics(fill);
        return fill;
    }

    private RouteTally tallyOf(Resource resource) {
        return routes.get(RouteTally.routeOf(resource), RouteTally::new);
    }

    private static long micros(Duration time) {
        return TimeUnit.MICROSECONDS.convert(time);
    }
}
