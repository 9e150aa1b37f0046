package dev.freshet.cache;

import dev.freshet.capture.Attribution;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.report.Stamp;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import dev.freshet.url.Route;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tracks pages where the SQL can be seen: joins each request's statements to the {@link CacheManager}. */
public final class GatewayTracker implements Tracker {
    private final CacheManager manager;
    private final Attribution attribution;
    private final FillJudge judge;
    private final Supplier<CompletableFuture<Boolean>> fences;
    private final boolean strict;
    private final Ticker ticker;

    /** Under {@code strict}, each hit waits for one of {@code fences}. */
    public GatewayTracker(
            CacheManager manager,
            Attribution attribution,
            FillJudge judge,
            Supplier<CompletableFuture<Boolean>> fences,
            boolean strict,
            Ticker ticker) {
        this.manager = manager;
        this.attribution = attribution;
        this.judge = judge;
        this.fences = fences;
        this.strict = strict;
        this.ticker = ticker;
    }

    @Override
    public @Nullable Reason admitHit() {
        Reason suspended = manager.suspended();
        if (suspended != null || !strict) {
            return suspended;
        }
        return fences.get().join() ? manager.suspended() : FillReason.FENCE_LATE;
    }

    @Override
    public boolean admitsAtOnce() {
        return !strict;
    }

    @Override
    public void renew(Page page) {
        manager.renew(page);
    }

    @Override
    public Render begin(Resource resource, Render.Options options) {
        return new GatewayRender(resource, options);
    }

    @Override
    public void drop(Page page, Reason cause) {
        manager.drop(page, cause);
    }

    private final class GatewayRender implements Render {
        private final Resource resource;
        private final Route route;
        private final Options options;
        private final long startNanos = ticker.nanos();
        private final Attribution.Flight flight;
        private List<Dependency> dependencies = List.of();

        GatewayRender(Resource resource, Options options) {
            this.resource = resource;
            this.route = resource.route();
            this.options = options;
            this.flight = attribution.begin(route, options.fill());
        }

        @Override
        public String id() {
            return flight.id();
        }

        @Override
        public Verdict finish(Headers response) {
            Attribution.Gathered gathered = attribution.end(flight);
            if (!options.fill()) {
                // Its statements were not kept, so nothing is known of them.
                return new Verdict.Untrackable(FillReason.NO_TABLE_READ, "");
            }
            FillJudge.Judgement judgement = judge.judge(route, options, gathered, manager.catalog());
            dependencies = judgement.dependencies();
            return judgement.verdict();
        }

        @Override
        public Admission store(String variant, Content content, Duration lifetime) {
            if (dependencies.isEmpty()) {
                throw new IllegalStateException("only a render that was judged trackable can be stored");
            }
            // From the render's start, since that is how old a time that it read may be.
            long keepUntil = startNanos + lifetime.toNanos();
            return manager.admit(
                    resource,
                    variant,
                    startNanos,
                    dependencies,
                    stamp -> new Page(resource, variant, content, keepUntil, stamp));
        }

        @Override
        public Optional<Stamp> awaitWrites(Headers response) {
            // Without a fence, hits and reports have stopped until one comes that covers the write.
            boolean applied = fences.get()
                    .thenCompose(passed -> passed ? manager.settled() : CompletableFuture.completedFuture(false))
                    .completeOnTimeout(false, CacheManager.FENCE_TRUST.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            return Optional.of(applied ? manager.stamp() : manager.unreportedStamp(resource));
        }

        @Override
        public void close() {
            attribution.end(flight);
        }
    }
}
