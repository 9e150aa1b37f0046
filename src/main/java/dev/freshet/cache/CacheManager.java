package dev.freshet.cache;

import dev.freshet.attribution.Changes;
import dev.freshet.cache.Render.Admission;
import dev.freshet.catalog.Catalog;
import dev.freshet.change.ChangeListener;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.TableRead;
import dev.freshet.index.PageIndex;
import dev.freshet.index.Touch;
import dev.freshet.report.Ledger;
import dev.freshet.report.Stamp;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.store.CacheDirectory;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.store.RecentPurges;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Orders fills against commits.
 *
 * <p><b>The invariant.</b> No tracked page in the store is touched by an announced change that its
 * reads did not see. One lock guards the index, the recent changes and the ledger, so storing a page
 * and applying a change are each one step. Hits never take it.
 *
 * <p><b>The races.</b> A change announced after a page is stored finds it in the index. One announced
 * before is among the {@link RecentChanges}, and the page is refused if it may have missed it. "May
 * have missed" cannot be told from the order of arrival, because the feed can deliver a commit before
 * other connections see it. So a change counts against every read that began before a snapshot showed
 * it visible. A read inside an older transaction counts from that transaction's start. DDL is a change
 * like any other, to the names that a footprint lists, so it does not matter whether a render was
 * analysed with the catalog from before or after it.
 *
 * <p><b>What is not announced yet</b> is bounded by fences. A fence that has come back proves that
 * every commit before it has been applied, and hits are served only while one is younger than {@link
 * #FENCE_TRUST}. Any gap in the feed ends the epoch: all pages go, and so do the renders under way.
 *
 * <p><b>Under the lock</b> work is in proportion to the pages touched. The store is scanned, and files
 * are deleted, outside it; a fence counts only once the files of the pages dropped so far are gone.
 * Finding a change's pages and dropping them stays one step, which the {@link Narrower} relies on.
 * Only dropping all pages takes several, and no page is stored between them.
 * Where the index cannot tell reads apart, a {@link MatchBudget} bounds the time spent trying them.
 *
 * <p><b>What is not promised.</b> A read that never reaches the database, such as one from a cache
 * inside the site, is not known here; only the page's lifetime bounds it. Pages may be dropped or
 * refused needlessly.
 */
public final class CacheManager implements ChangeListener {
    public static final Duration FENCE_TRUST = Duration.ofSeconds(2);

    /** However small the store, the index may take this much. */
    static final long LEAST_INDEX_BYTES = 16L << 20;

    private static final int EVICTION_BATCH = 16;

    private final PageStore store;
    private final long maxIndexBytes;
    private final CacheDirectory directory;
    private final Ledger ledger;
    private final Ticker ticker;
    private final MatchBudget budget;
    private final List<CacheListener> listeners = new CopyOnWriteArrayList<>();

    private PageIndex<Page> index = new PageIndex<>();

    /** Null between epochs. */
    private volatile @Nullable RecentChanges recent;

    private volatile @Nullable Catalog catalog;
    private volatile long fenceSentNanos;
    private volatile boolean fencedOnce;

    /** How many threads are taking all pages out of the store. Meanwhile none may enter. */
    private int emptying;

    public CacheManager(PageStore store, CacheDirectory directory, Ledger ledger, Ticker ticker) {
        this.store = store;
        this.maxIndexBytes = Math.max(LEAST_INDEX_BYTES, store.maxBytes());
        this.directory = directory;
        this.ledger = ledger;
        this.ticker = ticker;
        this.budget = new MatchBudget(ticker);
        this.fenceSentNanos = ticker.nanos() - FENCE_TRUST.toNanos();
        store.onDeparture((page, departure) -> remove(page, DropCause.of(departure)));
    }

    public void addListener(CacheListener listener) {
        listeners.add(listener);
    }

    /** Why tracked pages cannot be served now, or null if they can. */
    public @Nullable Reason suspended() {
        if (recent == null) {
            return FillReason.FEED_DOWN;
        }
        return ticker.nanos() - fenceSentNanos < FENCE_TRUST.toNanos() ? null : FillReason.FENCE_LATE;
    }

    /** How long ago the last fence that came back was sent. */
    public Duration fenceAge() {
        return Duration.ofNanos(ticker.nanos() - fenceSentNanos);
    }

    /** Until a fence has come back, {@link #fenceAge} measures nothing. */
    public boolean hasBeenFenced() {
        return fencedOnce;
    }

    /** The latest catalog; null before the first epoch. */
    public @Nullable Catalog catalog() {
        return catalog;
    }

    /** What a page depends on; empty if it is not, or no longer, tracked. */
    public synchronized List<Footprint> footprints(Page page) {
        return index.footprints(page);
    }

    public synchronized int trackedPages() {
        return index.pages().size();
    }

    /** Stores the page that {@code stamped} makes, unless a change or a purge has overtaken its render. */
    Admission admit(
            Resource resource,
            String variant,
            long startNanos,
            List<Dependency> dependencies,
            Function<Stamp, Page> stamped) {
        makeRoom();
        return storeUnlessOvertaken(resource, variant, startNanos, dependencies, stamped);
    }

    private synchronized Admission storeUnlessOvertaken(
            Resource resource,
            String variant,
            long startNanos,
            List<Dependency> dependencies,
            Function<Stamp, Page> stamped) {
        RecentChanges changes = recent;
        if (changes == null) {
            return new Admission.Refused(FillReason.FEED_DOWN);
        }
        List<Footprint> footprints =
                dependencies.stream().map(Dependency::footprint).toList();
        if (emptying > 0 || store.purges().overtook(startNanos, () -> stamped.apply(ledger.current()), footprints)) {
            return new Admission.Refused(FillReason.CHANGED_DURING_RENDER);
        }
        FillReason objection = changes.objection(dependencies, budget.forOneRender());
        if (objection != null) {
            return new Admission.Refused(objection);
        }
        // Before the new stamp, or the report of the old page's end would also end the new one.
        store.variants(resource).stream()
                .filter(old -> old.variant().equals(variant))
                .forEach(old -> remove(old, DropCause.REPLACED));
        Page page = stamped.apply(ledger.stored(resource.url().eurl()));
        index.put(page, footprints);
        store.put(page);
        directory.add(page);
        listeners.forEach(listener -> listener.stored(page));
        return new Admission.Stored(page);
    }

    /** Runs a step while no change is announced, and lets it ask about those so far. */
    synchronized <T> T betweenCommits(Function<Changes, T> step) {
        RecentChanges changes = recent;
        BooleanSupplier hasTime = budget.forOneRender();
        return step.apply((footprint, sinceNanos) -> changes == null
                || emptying > 0
                || !hasTime.getAsBoolean()
                || changes.objection(List.of(new Dependency(footprint, sinceNanos)), hasTime) != null);
    }

    /** Whether a page is indexed under this very footprint. */
    synchronized boolean tracks(Page page, Footprint footprint) {
        return index.footprints(page).contains(footprint);
    }

    synchronized boolean tracks(Page page) {
        return index.pages().contains(page);
    }

    /** Gives a page narrower footprints, if it is still tracked, and returns whether it was. */
    boolean narrow(Page page, List<Footprint> footprints) {
        synchronized (this) {
            if (!tracks(page)) {
                return false;
            }
            index.put(page, footprints);
        }
        makeRoom();
        return true;
    }

    /** The stamp is read first: a page leaves the store before the ledger hears that it has gone. */
    void renew(Page page) {
        Stamp now = ledger.renewal();
        if (now != null && !now.equals(page.stamp()) && store.holds(page)) {
            page.restamp(now);
        }
    }

    CompletableFuture<Boolean> settled() {
        return ledger.settled();
    }

    /** The stamp that covers all that is gone so far. */
    synchronized Stamp stamp() {
        return ledger.current();
    }

    /** A stamp that no report has reached yet, got by reporting a page that may not even be stored. */
    synchronized Stamp unreportedStamp(Resource resource) {
        return ledger.gone(resource.url().eurl());
    }

    /** Removes a page, tracked or not, and its file. */
    public void drop(Page page, Reason cause) {
        remove(page, cause);
        directory.sweep();
    }

    /** Drops the pages that match, refuses the renders under way that would, and returns how many went. */
    public int purge(Predicate<Page> matches) {
        return purge(matches, DropCause.PURGED);
    }

    /** A purge with a cause of its own. The test is kept for later renders, and may be called under the lock. */
    public int purge(Predicate<Page> matches, Reason cause) {
        refuseRenders((page, footprints) -> matches.test(page));
        return dropWhere(matches, cause);
    }

    /** Drops the pages that read a table or view, named bare or with its schema. */
    public int purgeTable(String table) {
        Predicate<QualifiedName> named =
                name -> name.name().equals(table) || name.toString().equals(table);
        Predicate<Footprint> readsIt = footprint -> footprint.objects().stream().anyMatch(named)
                || footprint.reads().stream().map(TableRead::table).anyMatch(named);
        refuseRenders((page, footprints) -> footprints.stream().anyMatch(readsIt));
        return dropWhere(page -> footprints(page).stream().anyMatch(readsIt), DropCause.PURGED);
    }

    public int purgeAll() {
        refuseRenders((page, footprints) -> true);
        return forgetAll(DropCause.PURGED, "all pages", ledger::allGone)
                + dropWhere(page -> page.stamp() == null, DropCause.PURGED);
    }

    @Override
    public void opened(Catalog opening) {
        endEpoch("the change feed started");
        synchronized (this) {
            catalog = opening;
            recent = new RecentChanges(ticker.nanos());
        }
    }

    @Override
    public void changed(Change change) {
        synchronized (this) {
            if (recent == null) {
                return;
            }
            recent.add(change);
            apply(change);
        }
        forgetAllAfter(change);
    }

    @Override
    public synchronized void rowsSkipped(Change.OfTable change) {
        if (recent != null) {
            recent.add(change);
            index.touchedBy(change).forEach((page, touch) -> remove(page, DropCause.FEED_BEHIND, change, touch));
            announce(change);
        }
    }

    @Override
    public void catalogChanged(Catalog reloaded, List<Change> changes) {
        synchronized (this) {
            catalog = reloaded;
            if (recent == null) {
                return;
            }
            for (Change change : changes) {
                recent.addVisible(change, ticker.nanos());
                apply(change);
            }
        }
        changes.forEach(this::forgetAllAfter);
    }

    @Override
    public synchronized void visible(LongPredicate seesTransaction) {
        if (recent != null) {
            recent.confirm(seesTransaction, ticker.nanos());
        }
    }

    @Override
    public void fenced(long sentNanos) {
        directory.sweep();
        synchronized (this) {
            if (sentNanos - fenceSentNanos > 0) {
                fenceSentNanos = sentNanos;
                fencedOnce = true;
            }
            if (recent != null) {
                recent.trim(ticker.nanos());
            }
        }
    }

    @Override
    public void lost(String why) {
        endEpoch(why);
    }

    /** Under the lock, so that a render is either refused or in the store by the time the purge looks. */
    private synchronized void refuseRenders(RecentPurges.Scope scope) {
        store.purges().add(scope, ticker.nanos());
    }

    private int dropWhere(Predicate<Page> matches, Reason cause) {
        List<Page> pages = store.all().filter(matches).toList();
        pages.forEach(page -> remove(page, cause));
        directory.sweep();
        return pages.size();
    }

    /** A small page can depend on far more than it weighs, so the store's own bound is not enough. */
    private void makeRoom() {
        while (indexIsFull()) {
            List<Page> coldest = store.coldestTracked(EVICTION_BATCH);
            if (coldest.isEmpty()) {
                return; // The rest are evicted already, and about to be announced.
            }
            coldest.forEach(page -> remove(page, DropCause.EVICTED));
        }
    }

    private synchronized boolean indexIsFull() {
        return index.bytes() > maxIndexBytes;
    }

    private void endEpoch(String why) {
        synchronized (this) {
            recent = null;
            ledger.newEpoch();
        }
        forgetAll(DropCause.NEW_EPOCH, why, () -> {});
    }

    /** A change to everything is left for {@link #forgetAllAfter}, which needs the lock let go. */
    private void apply(Change change) {
        if (!(change instanceof Change.OfEverything)) {
            budget.spend(hasTime -> index.touchedBy(change, hasTime))
                    .forEach((page, touch) -> remove(page, DropCause.of(change, touch), change, touch));
            announce(change);
        }
    }

    /** After the pages, which have the first claim on the budget. */
    private void announce(Change change) {
        var unused = budget.spend(hasTime -> {
            listeners.forEach(listener -> listener.changed(change, hasTime));
            return change;
        });
    }

    private void forgetAllAfter(Change change) {
        if (change instanceof Change.OfEverything everything) {
            forgetAll(DropCause.SCHEMA_CHANGED, everything.what(), ledger::allGone);
        }
    }

    private synchronized void remove(Page page, Reason cause) {
        remove(page, cause, null, null);
    }

    private void remove(Page page, Reason cause, @Nullable Change change, @Nullable Touch touch) {
        store.remove(page);
        if (index.remove(page)) {
            directory.remove(page);
            var drop = new CacheListener.Drop(
                    page,
                    cause,
                    change,
                    touch,
                    ledger.gone(page.resource().url().eurl()));
            listeners.forEach(listener -> listener.dropped(drop));
        }
    }

    /** The pages stay in the index until all have left the store, so that reports go on naming those that change. */
    private int forgetAll(Reason cause, String detail, Runnable report) {
        synchronized (this) {
            emptying++;
        }
        try {
            store.all().filter(page -> page.stamp() != null).forEach(store::remove);
            synchronized (this) {
                int pages = index.pages().size();
                index = new PageIndex<>();
                directory.removeAll();
                report.run();
                listeners.forEach(CacheListener::emptied);
                if (pages > 0) {
                    listeners.forEach(listener -> listener.droppedAll(cause, detail, pages));
                }
                return pages;
            }
        } finally {
            synchronized (this) {
                emptying--;
            }
        }
    }
}
