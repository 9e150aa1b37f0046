package dev.freshet.web;

import dev.freshet.cache.FillReason;
import dev.freshet.cache.Tracker;
import dev.freshet.core.Headers;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.http.Freshness;
import dev.freshet.http.HttpReason;
import dev.freshet.http.Variant;
import dev.freshet.store.OffHeap;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The store, as the HTTP layer uses it. */
final class Copies {
    /** So many that a write to another URL hardly ever costs a fill. */
    private static final int STRIPES = 1 << 16;

    private final Tracker tracker;
    private final PageStore store;
    private final Ticker ticker;
    /** Counts invalidations by the resource's hash, so that an untracked fill can tell that one overtook it. */
    private final AtomicLongArray invalidations = new AtomicLongArray(STRIPES);

    Copies(Tracker tracker, PageStore store, Ticker ticker) {
        this.tracker = tracker;
        this.store = store;
        this.ticker = ticker;
    }

    /** What the store has for a request. */
    sealed interface Found {
        Found NOTHING = new Nothing();
        Found UNFENCED = new Unfenced();

        record Usable(Page page) implements Found {}

        /** An untracked copy that is too old, by its own lifetime or for this request. */
        record Stale(Page page) implements Found {}

        /** A tracked page that is most likely fresh, but no fence vouches for it. It stays, for when one does. */
        record Unfenced() implements Found {}

        record Nothing() implements Found {}
    }

    Found find(Visit visit) {
        Page page = select(visit);
        if (page != null && page.stamp() != null) {
            // That was only a glance, which spares misses and untracked hits the wait for a fence.
            // A tracked page counts only if it is still there after the tracker has spoken.
            Reason suspended = tracker.admitHit();
            if (suspended != null) {
                return suspended == FillReason.FENCE_LATE ? Found.UNFENCED : Found.NOTHING;
            }
            page = store.holds(page) ? page : select(visit);
        }
        if (page == null) {
            return Found.NOTHING;
        }
        long now = ticker.nanos();
        Freshness freshness = Copy.responseOf(page).freshness();
        if (page.stamp() != null) {
            tracker.renew(page);
            // It is known to be current, so a reload's no-cache has nothing to gain from the origin.
            return freshness.isFresh(now) ? new Found.Usable(page) : Found.NOTHING;
        }
        return freshness.satisfies(visit.request().cacheControl(), now)
                ? new Found.Usable(page)
                : new Found.Stale(page);
    }

    /** The variant that a request will fill, as far as the resource's stored pages tell. */
    String expectedVariant(Visit visit) {
        List<Page> variants = store.variants(visit.resource());
        List<String> names = variants.isEmpty()
                ? List.of()
                : Copy.responseOf(variants.get(0)).variant().names();
        return Variant.of(names, visit.request(), visit.resource(), false).key();
    }

    OffHeap offHeap() {
        return store.offHeap();
    }

    /** What had happened to a resource when a render began, and when that was. */
    record Seen(long invalidations, long nanos) {}

    Seen seen(Resource resource) {
        return new Seen(invalidations.get(stripe(resource)), ticker.nanos());
    }

    /** Stores an untracked page, or says what may have overtaken it since {@code seen}. */
    @Nullable
    Reason put(Page page, Seen seen) {
        if (overtaken(page, seen) == null) {
            store.put(page);
        }
        Reason overtaken = overtaken(page, seen);
        if (overtaken != null) {
            store.remove(page);
        }
        return overtaken;
    }

    private @Nullable Reason overtaken(Page page, Seen seen) {
        if (store.purges().overtook(seen.nanos(), () -> page, List.of())) {
            return FillReason.CHANGED_DURING_RENDER;
        }
        return invalidations.get(stripe(page.resource())) == seen.invalidations() ? null : HttpReason.UNSAFE_METHOD;
    }

    void drop(Page page, Reason cause) {
        tracker.drop(page, cause);
    }

    /**
     * RFC 9111, section 4.4: a write drops its own URL, and those that its response names. Tracked
     * pages among the latter stay, since the change feed knows whether they changed.
     */
    void invalidate(Visit visit, Headers response) {
        invalidate(visit.route().shared(visit.resource()), true);
        Stream.of("Location", "Content-Location")
                .flatMap(name -> response.all(name).stream())
                .flatMap(reference -> sameOrigin(visit.resource(), reference).stream())
                .forEach(named -> invalidate(named, false));
    }

    private void invalidate(Resource resource, boolean trackedToo) {
        invalidations.incrementAndGet(stripe(resource));
        for (Page page : store.variants(resource)) {
            if (trackedToo || page.stamp() == null) {
                tracker.drop(page, HttpReason.UNSAFE_METHOD);
            }
        }
    }

    private @Nullable Page select(Visit visit) {
        for (Page page : store.variants(visit.resource())) {
            if (page.content() instanceof Copy copy
                    && copy.response().answers(visit.request(), visit.resource(), visit.isPersonal())) {
                return page;
            }
        }
        return null;
    }

    private static Optional<Resource> sameOrigin(Resource base, String reference) {
        try {
            URI named = new URI(base.scheme() + "://" + base.host() + base.url().path()).resolve(new URI(reference));
            if (!base.scheme().equalsIgnoreCase(named.getScheme())
                    || !base.host().equalsIgnoreCase(named.getRawAuthority())) {
                return Optional.empty();
            }
            String target = named.getRawPath() + (named.getRawQuery() == null ? "" : "?" + named.getRawQuery());
            return Optional.of(new Resource(base.scheme(), base.host(), PageUrl.ofTarget(target)));
        } catch (URISyntaxException namesNothingStored) {
            return Optional.empty();
        }
    }

    private static int stripe(Resource resource) {
        return Math.floorMod(resource.hashCode(), STRIPES);
    }
}
