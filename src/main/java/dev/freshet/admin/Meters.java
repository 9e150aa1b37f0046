package dev.freshet.admin;

import dev.freshet.admin.stats.Traffic;
import dev.freshet.attribution.Trials;
import dev.freshet.cache.CacheListener;
import dev.freshet.cache.DropCause;
import dev.freshet.change.FeedStatus;
import dev.freshet.core.Reason;
import dev.freshet.web.Outcome;
import dev.freshet.web.OutcomeListener;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The metrics. Every label's value is the code of a {@link Reason}, never a URL or a table, so their number is bounded. */
final class Meters implements OutcomeListener, CacheListener {
    private static final Duration[] BUCKETS = IntStream.of(
                    1, 2, 5, 10, 15, 25, 50, 100, 250, 500, 1_000, 2_000, 5_000, 10_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final Clock clock;
    private final Counter hits;
    private final Counter stored;
    private final Timer originTime;
    private final Timer dropDelay;
    private final Meter.MeterProvider<Counter> requests;
    private final Meter.MeterProvider<Counter> drops;
    private final Map<Reason, Counter> dropsByCause = new ConcurrentHashMap<>();

    Meters(MeterRegistry registry, Vitals vitals, Traffic traffic, Clock clock) {
        this.clock = clock;
        requests = Counter.builder("freshet.requests")
                .description("Requests, by what became of them")
                .withRegistry(registry);
        drops = Counter.builder("freshet.drops")
                .description("Tracked pages dropped")
                .withRegistry(registry);
        hits = requests.withTags("outcome", "hit", "reason", "none");
        stored = requests.withTags("outcome", "stored", "reason", "none");
        originTime = Timer.builder("freshet.origin")
                .description("Time taken by requests that went to the origin")
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
        dropDelay = Timer.builder("freshet.drop.delay")
                .description("From a commit, by the database's clock, to each drop")
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
        FunctionCounter.builder(
                        "freshet.origin.saved.seconds",
                        traffic,
                        all -> all.totals().savedSeconds())
                .description("Render time that hits spared the origin")
                .register(registry);
        gauge(registry, "freshet.ready", "1 while pages can be cached", () -> vitals.obstacle() == null ? 1 : 0);
        gauge(
                registry,
                "freshet.cache.bytes",
                "Memory held by pages",
                () -> vitals.levels().cacheBytes());
        gauge(
                registry,
                "freshet.cache.pages",
                "URLs in the cache",
                () -> vitals.status().pages());
    }

    void count(MeterRegistry registry, Trials trials) {
        FunctionCounter.builder("freshet.trials", trials, Trials::count)
                .description("Renders for which pollers were held back")
                .register(registry);
    }

    /** Adds what only a node that follows the database has. */
    void follow(MeterRegistry registry, Vitals.Source source) {
        // From zero, or a rate would miss the first drops of each cause.
        Stream.of(DropCause.values()).forEach(this::dropsFor);
        source.manager().addListener(this);
        gauge(
                registry,
                "freshet.fence.age.seconds",
                "Age of the last fence that came back",
                () -> source.manager().fenceAge().toMillis() / 1e3);
        gauge(
                registry,
                "freshet.retained.wal.bytes",
                "Log that the slot keeps on the database's disk",
                () -> feed(source).map(FeedStatus::retainedWalBytes).orElse(0L));
        gauge(
                registry,
                "freshet.history.failing",
                "1 while the history cannot be saved",
                () -> source.history().status().problem() == null ? 0 : 1);
        FunctionCounter.builder(
                        "freshet.epochs",
                        source,
                        from -> feed(from).map(FeedStatus::epochs).orElse(0L))
                .description("Starts of the change feed, each of which empties the cache")
                .register(registry);
        FunctionCounter.builder(
                        "freshet.history.lost",
                        source,
                        from -> from.history().status().lost())
                .description("Drops that the history failed to keep")
                .register(registry);
    }

    @Override
    public void on(Outcome outcome) {
        if (outcome instanceof Outcome.Hit) {
            hits.increment();
        } else if (outcome instanceof Outcome.Stored fill) {
            stored.increment();
            originTime.record(fill.originTime());
        } else if (outcome instanceof Outcome.NotCached refused) {
            requests.withTags(
                            "outcome",
                            refused.bypassed() ? "bypassed" : "not-stored",
                            "reason",
                            refused.reason().code())
                    .increment();
            originTime.record(refused.originTime());
        }
    }

    @Override
    public void dropped(Drop drop) {
        dropsFor(drop.cause()).increment();
        if (drop.change() != null) {
            Duration delay = Duration.between(drop.change().commit().time(), clock.instant());
            dropDelay.record(delay.isNegative() ? Duration.ZERO : delay);
        }
    }

    @Override
    public void droppedAll(Reason cause, String detail, int pages) {
        dropsFor(cause).increment(pages);
    }

    private Counter dropsFor(Reason cause) {
        return dropsByCause.computeIfAbsent(cause, unused -> drops.withTags("cause", cause.code()));
    }

    private static Optional<FeedStatus> feed(Vitals.Source source) {
        return Optional.ofNullable(source.feed().get());
    }

    private static void gauge(MeterRegistry registry, String name, String description, Supplier<Number> value) {
        Gauge.builder(name, value).description(description).register(registry);
    }
}
