package dev.freshet.edge;

import dev.freshet.broadcast.ReportSource;
import dev.freshet.cache.CacheManager;
import dev.freshet.cache.DropCause;
import dev.freshet.client.ClientReason;
import dev.freshet.client.Fetch;
import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.client.ReportClient.Outcome;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.report.RelayLog;
import dev.freshet.report.Report;
import dev.freshet.report.Schedule;
import dev.freshet.report.Stamp;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An edge's tracked pages, and the reports that keep them valid. The client core's lock guards the
 * store's tracked pages and the relay's log too, so nobody further out hears a report before the copies
 * here have gone. Hits never take that lock.
 */
final class Replica implements ReportSource {
    /** Hears of tracked pages. It is called under the lock, so it must only note things down. */
    interface Watcher {
        void stored(Page page, Eurl eurl, Duration fetchTime);

        void dropped(Page page, Reason cause);

        /** Why a page that has arrived must not be kept, or null. */
        default @Nullable Reason objection(Fetch fetch, Page page, Eurl eurl) {
            return null;
        }

        /** A client further out wants the reports. */
        default void askedToRelay() {}
    }

    private final PageStore store;
    private final Ticker ticker;
    private final RelayLog relay;
    private final ReportClient<Page> client;
    private final List<Watcher> watchers = new CopyOnWriteArrayList<>();
    private volatile Runnable onNews = () -> {};

    /** When the position was last known to be the gateway's. */
    private volatile long confirmedNanos;

    /** No hit is served until a moment after this one has been confirmed. */
    private volatile long doubtUntilNanos;

    Replica(PageStore store, Schedule schedule, Ticker ticker) {
        this.store = store;
        this.ticker = ticker;
        this.relay = new RelayLog(schedule, ticker);
        this.client = new ReportClient<>(ticker, ReportClient.TRUST, this::remove);
        this.confirmedNanos = ticker.nanos() - ReportClient.TRUST.toNanos();
        this.doubtUntilNanos = confirmedNanos;
        store.onDeparture((page, departure) -> drop(page, DropCause.of(departure)));
    }

    void watch(Watcher watcher) {
        watchers.add(watcher);
    }

    /** Names who is told when there is something to relay. It may only wake another thread. */
    void onNews(Runnable listener) {
        onNews = listener;
    }

    /** Why no tracked page may be served now, or null if they may. */
    @Nullable
    Reason suspended() {
        Reason distrust = distrust();
        return distrust == null && confirmedNanos - doubtUntilNanos < 0 ? EdgeReason.WRITE_UNCONFIRMED : distrust;
    }

    @Nullable
    Reason distrust() {
        return age().compareTo(ReportClient.TRUST) < 0 ? null : ClientReason.NO_FRESH_REPORT;
    }

    Duration age() {
        return Duration.ofNanos(ticker.nanos() - confirmedNanos);
    }

    /**
     * Voids the copies until reports cover all that has been committed by now. A gateway that issues a
     * report has a young fence, so one that is issued that much later does.
     */
    void doubt() {
        synchronized (client) {
            doubtUntilNanos = ticker.nanos() + CacheManager.FENCE_TRUST.toNanos();
        }
    }

    Optional<Stamp> position() {
        return client.position();
    }

    boolean reached(Stamp stamp) {
        return client.reached(stamp);
    }

    Poll ask() {
        return client.ask();
    }

    Outcome polled(Poll poll, Report report, Duration age) {
        return hear(() -> relayed(report, client.polled(poll, report, age)));
    }

    Outcome pushed(Report report) {
        return hear(() -> relayed(report, client.pushed(report)));
    }

    /** Takes a report that leaves pages out, and so is not relayed. Drop those first, {@link #atomically}. */
    void polledInPart(Poll poll, Report report, Duration age) {
        hear(() -> client.polled(poll, report, age));
    }

    /** As {@link #polledInPart}. */
    void pushedInPart(Report report) {
        hear(() -> client.pushed(report));
    }

    /** Runs steps between which no page is stored and no report heard. */
    void atomically(Runnable steps) {
        synchronized (client) {
            steps.run();
        }
    }

    /** The clock of {@link #beginFetch}. */
    Ticker ticker() {
        return ticker;
    }

    /** Crosses a missed window, keeping the copies that the upstream vouched for. */
    void revalidated(Stamp asOf, Predicate<Page> valid) {
        client.revalidated(asOf, valid);
    }

    Fetch beginFetch() {
        return client.beginFetch();
    }

    /** Stores a page that has arrived and returns null, or says why not. */
    @Nullable
    Reason keep(Fetch fetch, Page page, Eurl eurl) {
        synchronized (client) {
            Reason objection = watchers.stream()
                    .flatMap(watcher -> Stream.ofNullable(watcher.objection(fetch, page, eurl)))
                    .findFirst()
                    .orElse(null);
            if (objection == null) {
                objection = client.keep(fetch, page, eurl, Objects.requireNonNull(page.stamp()));
            }
            if (objection == null) {
                store.variants(page.resource()).stream()
                        .filter(old -> old.variant().equals(page.variant()))
                        .forEach(old -> drop(old, DropCause.REPLACED));
                store.put(page);
                Duration took = Duration.ofNanos(ticker.nanos() - fetch.startNanos());
                watchers.forEach(watcher -> watcher.stored(page, eurl, took));
            }
            return objection;
        }
    }

    /** Removes a page, tracked or not. Clients further out need no word: the gateway still reports on it. */
    void drop(Page page, Reason cause) {
        synchronized (client) {
            if (client.holds(page)) {
                client.forget(page);
                remove(page, cause);
            } else {
                store.remove(page);
            }
        }
    }

    @Override
    public Answer since(@Nullable Stamp seen) {
        synchronized (client) {
            Optional<Duration> age = client.age();
            watchers.forEach(Watcher::askedToRelay);
            // The age is that of the position, so it vouches for no report that ends before.
            Optional<Report> report =
                    relay.since(seen).filter(known -> client.position().equals(Optional.of(known.stamp())));
            return client.distrust() == null && age.isPresent() && report.isPresent()
                    ? new Issued(report.get(), age.get())
                    : new Withheld(ClientReason.NO_FRESH_REPORT);
        }
    }

    private Outcome hear(Supplier<Outcome> applying) {
        synchronized (client) {
            Optional<Stamp> before = client.position();
            boolean wasTrusted = distrust() == null;
            Outcome outcome = applying.get();
            // The clock is read first, so that the delay between the two readings shortens the trust.
            long now = ticker.nanos();
            confirmedNanos = now - client.age().orElse(ReportClient.TRUST).toNanos();
            if (isApplied(outcome) && (!wasTrusted || !before.equals(client.position()))) {
                onNews.run();
            }
            return outcome;
        }
    }

    private Outcome relayed(Report report, Outcome outcome) {
        if (isApplied(outcome)) {
            relay.add(report);
        }
        return outcome;
    }

    private static boolean isApplied(Outcome outcome) {
        return outcome == Outcome.TRUSTED || outcome == Outcome.APPLIED;
    }

    private void remove(Page page, Reason cause) {
        store.remove(page);
        watchers.forEach(watcher -> watcher.dropped(page, cause));
    }
}
