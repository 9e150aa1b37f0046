package dev.freshet.cache;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.attribution.Attribution;
import dev.freshet.attribution.Flight;
import dev.freshet.attribution.Likeness;
import dev.freshet.attribution.Trials;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.report.Stamp;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import java.time.Duration;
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
    private final SecondLooks secondLooks;
    private final Supplier<CompletableFuture<Boolean>> fences;
    private final boolean strict;
    private final Ticker ticker;

    /** Under {@code strict}, each hit waits for one of {@code fences}. */
    public GatewayTracker(
            CacheManager manager,
            Attribution attribution,
            FillJudge judge,
            SecondLooks secondLooks,
            Supplier<CompletableFuture<Boolean>> fences,
            boolean strict,
            Ticker ticker) {
        this.manager = manager;
        this.attribution = attribution;
        this.judge = judge;
        this.secondLooks = secondLooks;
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
        Trials.Trial trial = options.fill() ? attribution.trials().open(resource) : null;
        if (trial != null) {
            Uninterruptibles.sleepUninterruptibly(trial.lead());
        }
        return new GatewayRender(resource, options, trial);
    }

    @Override
    public void drop(Page page, Reason cause) {
        manager.drop(page, cause);
    }

    private final class GatewayRender implements Render {
        private final Resource resource;
        private final Options options;
        private final long startNanos = ticker.nanos();
        private final Flight flight;
        private final Trials.@Nullable Trial trial;
        private FillJudge.@Nullable Judgement judgement;

        GatewayRender(Resource resource, Options options, Trials.@Nullable Trial trial) {
            this.resource = resource;
            this.trial = trial;
            this.options = options;
            this.flight = attribution.begin(resource, options.fill());
        }

        @Override
        public String id() {
            return flight.id();
        }

        @Override
        public Verdict finish(Headers response, Likeness likeness) {
            close();
            if (!options.fill()) {
                // Its statements were not kept, so nothing is known of them.
                return new Verdict.Untrackable(FillReason.NO_TABLE_READ, "");
            }
            judgement = judge.judge(flight, options, likeness);
            return judgement.verdict();
        }

        @Override
        public void compareWith(Page stored, Likeness likeness) {
            close();
            judge.compare(stored, flight, options, likeness).ifPresent(needed -> secondLooks.narrow(stored, needed));
        }

        @Override
        public Admission store(String variant, Content content, Duration lifetime) {
            if (judgement == null || judgement.dependencies().isEmpty()) {
                throw new IllegalStateException("only a render that was judged trackable can be stored");
            }
            // From the render's start, since that is how old a time that it read may be.
            long keepUntil = startNanos + lifetime.toNanos();
            Admission admission = manager.admit(
                    resource,
                    variant,
                    startNanos,
                    judgement.dependencies(),
                    stamp -> new Page(resource, variant, content, keepUntil, stamp));
            if (admission instanceof Admission.Stored stored && judge.stored(stored.page(), judgement)) {
                secondLooks.add(stored.page(), judgement.wasCompared());
            }
            return admission;
        }

        @Override
        public Optional<Stamp> awaitWrites(Headers response) {
            close(); // the site is done with it, and may be lending its connection to the next request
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
            if (trial != null) {
                trial.close();
            }
        }
    }
}
