package dev.freshet.web;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.config.HttpProperties;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.http.HttpReason;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/** Lets concurrent misses for one page wait for a single render, unless that has lately been in vain. */
final class SharedRenders {
    /** After so many renders in a row that left nothing to serve, nobody waits for the next. */
    private static final int PATIENCE = 2;

    private static final Duration MEMORY = Duration.ofMinutes(2);
    private static final int MAX_REMEMBERED_URL_CHARS = 4 << 20;
    /** Refusals that the next render would meet too, whatever the database does. */
    private static final Set<Reason> LASTING =
            Set.of(HttpReason.TOO_LARGE, HttpReason.PRIVATE, HttpReason.NO_STORE, HttpReason.NO_SQL);

    private record Key(Resource resource, String variant) {}

    private record Refusals(int inARow, Reason last) {}

    private final Map<Key, CompletableFuture<Boolean>> running = new ConcurrentHashMap<>();
    private final Cache<Resource, Refusals> refused;
    private final Duration maxWait;
    private final RenderSlots slots;

    SharedRenders(HttpProperties limits, Ticker ticker) {
        this.maxWait = limits.shareWait();
        this.slots = new RenderSlots(limits);
        this.refused = Caffeine.newBuilder()
                .ticker(ticker::nanos)
                .expireAfterWrite(MEMORY)
                .maximumWeight(MAX_REMEMBERED_URL_CHARS)
                .<Resource, Refusals>weigher(
                        (resource, refusals) -> 128 + resource.toString().length())
                .build();
    }

    /** A request's part in the render of one variant: it either leads, or may wait. */
    final class Turn implements AutoCloseable {
        private final Key key;
        private final CompletableFuture<Boolean> stored;
        private final boolean leads;
        private final AtomicBoolean hasSlot = new AtomicBoolean();

        private Turn(Key key, CompletableFuture<Boolean> stored, boolean leads) {
            this.key = key;
            this.stored = stored;
            this.leads = leads;
        }

        boolean leads() {
            return leads;
        }

        /**
         * Waits until the leader may go to the origin; false if it may not. The slot is free again once the page is
         * stored or refused, so a slow visitor holds none. Nor does a page that is never stored, such as a long poll.
         */
        boolean awaitSlot() {
            if (isHopeless(key.resource())) {
                return true;
            }
            hasSlot.set(slots.take());
            return hasSlot.get();
        }

        /** Waits for the leader, and returns whether it stored a page. */
        boolean await() {
            try {
                return stored.get(maxWait.toNanos(), TimeUnit.NANOSECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                return false;
            } catch (ExecutionException | TimeoutException e) {
                return false;
            }
        }

        void stored() {
            refused.invalidate(key.resource());
            end(true);
        }

        void refused(Reason reason) {
            // These say something of one request, and nothing of the page.
            if (reason != HttpReason.STATUS && reason != HttpReason.REQUEST_NO_STORE) {
                refused.asMap()
                        .merge(
                                key.resource(),
                                new Refusals(1, reason),
                                (old, one) -> new Refusals(Math.min(PATIENCE, old.inARow() + 1), reason));
            }
            end(false);
        }

        @Override
        public void close() {
            end(false);
        }

        private void end(boolean withPage) {
            if (hasSlot.getAndSet(false)) {
                slots.give();
            }
            if (leads) {
                running.remove(key, stored);
                stored.complete(withPage);
            }
        }
    }

    Turn join(Resource resource, String variant) {
        Refusals past = refused.getIfPresent(resource);
        if (past != null && past.inARow() >= PATIENCE) {
            return alone(resource);
        }
        Key key = new Key(resource, variant);
        CompletableFuture<Boolean> mine = new CompletableFuture<>();
        CompletableFuture<Boolean> other = running.putIfAbsent(key, mine);
        return new Turn(key, other == null ? mine : other, other == null);
    }

    /** A render that nobody waits for. */
    Turn alone(Resource resource) {
        return new Turn(new Key(resource, ""), new CompletableFuture<>(), true);
    }

    /** Whether a fill is so unlikely that the visitor's HEAD or condition may as well spare the origin the body. */
    boolean isHopeless(Resource resource) {
        Refusals past = refused.getIfPresent(resource);
        return past != null && past.inARow() >= PATIENCE && LASTING.contains(past.last());
    }
}
