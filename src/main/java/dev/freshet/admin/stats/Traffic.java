package dev.freshet.admin.stats;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import dev.freshet.url.Route;
import dev.freshet.web.Outcome;
import dev.freshet.web.OutcomeListener;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts requests, in all and by route. A hit costs one look-up and a few increments. */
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

    private record Fill(@Nullable Instant time, @Nullable Duration renderTime, LongAdder hits, RouteTally route) {
        long savedMicros() {
            long usual = route.usualRenderMicros();
            return renderTime == null ? usual : Math.min(micros(renderTime), usual);
        }
    }

    private final Clock clock;
    private final Cache<Page, Fill> fills =
            Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();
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
            Fill fill = fills.get(hit.page(), this::unseenFill);
            fill.hits().increment();
            fill.route().hit();
            savedMicros.add(fill.savedMicros());
        } else if (outcome instanceof Outcome.Stored fill) {
            stored.increment();
            originMicros.add(micros(fill.originTime()));
            RouteTally route = tallyOf(fill.resource());
            route.stored(micros(fill.originTime()));
            fills.put(fill.page(), new Fill(clock.instant(), fill.originTime(), new LongAdder(), route));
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
        return Optional.ofNullable(fills.getIfPresent(page))
                .map(fill ->
                        new Life(fill.time(), fill.renderTime(), fill.hits().sum()));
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
        return new Fill(null, null, new LongAdder(), tallyOf(page.resource()));
    }

    private RouteTally tallyOf(Resource resource) {
        return routes.get(RouteTally.routeOf(resource), RouteTally::new);
    }

    private static long micros(Duration time) {
        return TimeUnit.MICROSECONDS.convert(time);
    }
}
