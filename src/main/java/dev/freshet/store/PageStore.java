package dev.freshet.store;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import dev.freshet.core.Ticker;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Pages in memory, bounded in bytes. The variants of one resource are kept, and evicted, together. */
public final class PageStore {
    /** A further variant pushes out the oldest. */
    public static final int MAX_VARIANTS = 64;

    /** What a page costs beyond its content and its URL: entries here and in the index. */
    private static final int OVERHEAD_BYTES = 512;

    private static final long MAX_OFF_HEAP_BYTES = 32 << 20;

    /** Why a page left without being asked to. */
    public enum Departure {
        EVICTED,
        EXPIRED,
        REPLACED
    }

    private final Cache<Resource, List<Page>> pages;
    private final long maxBytes;
    private final OffHeap offHeap;
    private final Ticker ticker;
    private final Executor background;
    private final RecentPurges purges = new RecentPurges();
    private final List<BiConsumer<Page, Departure>> listeners = new CopyOnWriteArrayList<>();

    /** Eviction, expiry and listeners run on {@code background}, so that they never hold a caller's lock. */
    public PageStore(long maxBytes, Ticker ticker, Executor background) {
        this.maxBytes = maxBytes;
        this.offHeap =
                new OffHeap(Math.min(maxBytes / 16, MAX_OFF_HEAP_BYTES), () -> background.execute(this::makeRoom));
        this.ticker = ticker;
        this.background = background;
        this.pages = Caffeine.newBuilder()
                .ticker(ticker::nanos)
                .executor(background)
                .scheduler(Scheduler.systemScheduler())
                .maximumWeight(maxBytes)
                .<Resource, List<Page>>weigher((resource, variants) -> weigh(variants))
                .expireAfter(Expiry.<Resource, List<Page>>writing((resource, variants) -> untilFirstExpiry(variants)))
                .removalListener(this::removed)
                .build();
    }

    public void onDeparture(BiConsumer<Page, Departure> listener) {
        listeners.add(listener);
    }

    /** The resource's pages, newest first. When one of them expires, all do. */
    public List<Page> variants(Resource resource) {
        List<Page> variants = pages.getIfPresent(resource);
        return variants == null ? List.of() : variants;
    }

    /** Whether that very page is still here. Asking does not count as a use of it. */
    public boolean holds(Page page) {
        List<Page> variants = pages.policy().getIfPresentQuietly(page.resource());
        return variants != null && variants.contains(page);
    }

    /** Room outside the heap, which is taken from the same limit as the pages. */
    public OffHeap offHeap() {
        return offHeap;
    }

    /** Stores a page in place of any with the same resource and variant. */
    public void put(Page page) {
        List<Page> displaced = new ArrayList<>();
        pages.asMap().compute(page.resource(), (resource, old) -> {
            List<Page> kept = new ArrayList<>(List.of(page));
            for (Page other : old == null ? List.<Page>of() : old) {
                boolean stays = !other.variant().equals(page.variant()) && kept.size() < MAX_VARIANTS;
                (stays ? kept : displaced).add(other);
            }
            return List.copyOf(kept);
        });
        if (!displaced.isEmpty()) {
            background.execute(() -> announce(displaced, Departure.REPLACED));
        }
    }

    /** Removes that very page, if it is still here. Listeners are not told. */
    public void remove(Page page) {
        pages.asMap().computeIfPresent(page.resource(), (resource, old) -> {
            List<Page> kept = old.stream().filter(other -> !other.equals(page)).toList();
            return kept.isEmpty() ? null : kept;
        });
    }

    /** For a page that arrives after a purge has looked. */
    public RecentPurges purges() {
        return purges;
    }

    /** Every page, in no order, while others come and go. */
    public Stream<Page> all() {
        return pages.asMap().values().stream().flatMap(List::stream);
    }

    /** The tracked pages that are least worth keeping, the least first. */
    public List<Page> coldestTracked(int limit) {
        return pages.policy()
                .eviction()
                .orElseThrow()
                .coldest(entries -> entries.flatMap(entry -> entry.getValue().stream())
                        .filter(page -> page.stamp() != null)
                        .limit(limit)
                        .toList());
    }

    public long maxBytes() {
        return pages.policy().eviction().orElseThrow().getMaximum();
    }

    public long resources() {
        return pages.estimatedSize();
    }

    public long bytes() {
        return pages.policy().eviction().orElseThrow().weightedSize().orElseThrow() + offHeap.bytes();
    }

    private void makeRoom() {
        pages.policy().eviction().orElseThrow().setMaximum(maxBytes - offHeap.bytes());
    }

    private void removed(@Nullable Resource resource, @Nullable List<Page> variants, RemovalCause cause) {
        if (variants != null && cause.wasEvicted()) {
            announce(variants, cause == RemovalCause.EXPIRED ? Departure.EXPIRED : Departure.EVICTED);
        }
    }

    private void announce(List<Page> gone, Departure why) {
        gone.forEach(page -> listeners.forEach(listener -> listener.accept(page, why)));
    }

    private Duration untilFirstExpiry(List<Page> variants) {
        long now = ticker.nanos();
        long left = variants.stream()
                .mapToLong(page -> page.keepUntilNanos() - now)
                .min()
                .orElse(0);
        return Duration.ofNanos(Math.max(0, left));
    }

    private static int weigh(List<Page> variants) {
        long bytes = 0;
        for (Page page : variants) {
            bytes += OVERHEAD_BYTES
                    + page.resource().url().typeA().length()
                    + page.variant().length();
            bytes += page.content().weight();
        }
        return (int) Math.min(Integer.MAX_VALUE, bytes);
    }
}
