package dev.freshet.web;

import dev.freshet.attribution.Likeness;
import dev.freshet.cache.Render;
import dev.freshet.cache.Tracker;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.report.Stamp;
import dev.freshet.store.Content;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** A tracker whose verdicts the test sets, over a real store. */
final class FakeTracker implements Tracker {
    enum Trouble implements Reason {
        FEED_DOWN,
        OPAQUE,
        OVERTAKEN;

        @Override
        public String explanation() {
            return name();
        }
    }

    static final Render.Verdict TRACKABLE = new Render.Verdict.Trackable(null);
    static final Render.Verdict NO_SQL = new Render.Verdict.NoSql();
    static final Render.Verdict OPAQUE = new Render.Verdict.Untrackable(Trouble.OPAQUE, "f()");

    volatile Render.Verdict verdict = TRACKABLE;
    volatile Supplier<Reason> onAdmit = () -> null;
    volatile Runnable onAwaitWrites = () -> {};
    volatile Reason refuseWith;
    volatile Render.Options lastOptions;
    final Set<Render> open = ConcurrentHashMap.newKeySet();

    private final PageStore store;
    private final Ticker ticker;
    private final AtomicLong counter = new AtomicLong();

    FakeTracker(PageStore store, Ticker ticker) {
        this.store = store;
        this.ticker = ticker;
    }

    @Override
    public Reason admitHit() {
        return onAdmit.get();
    }

    @Override
    public void drop(Page page, Reason cause) {
        store.remove(page);
    }

    @Override
    public Render begin(Resource resource, Render.Options options) {
        lastOptions = options;
        String id = "%032x".formatted(0xabc000 + counter.incrementAndGet());
        Render render = new Render() {
            @Override
            public String id() {
                return id;
            }

            @Override
            public Verdict finish(Headers response, Likeness likeness) {
                return verdict;
            }

            @Override
            public Admission store(String variant, Content content, Duration lifetime) {
                if (refuseWith != null) {
                    return new Admission.Refused(refuseWith);
                }
                Page page = new Page(
                        resource,
                        variant,
                        content,
                        ticker.nanos() + lifetime.toNanos(),
                        new Stamp(1, counter.incrementAndGet()));
                store.put(page);
                return new Admission.Stored(page);
            }

            @Override
            public Optional<Stamp> awaitWrites(Headers response) {
                onAwaitWrites.run();
                return Optional.of(new Stamp(1, 999));
            }

            @Override
            public void close() {
                open.remove(this);
            }
        };
        open.add(render);
        return render;
    }
}
