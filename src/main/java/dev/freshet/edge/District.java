package dev.freshet.edge;

import dev.freshet.carousel.PagePlace;
import dev.freshet.client.Fetch;
import dev.freshet.client.Poll;
import dev.freshet.client.ReportClient;
import dev.freshet.config.GeoProperties;
import dev.freshet.core.Reason;
import dev.freshet.core.Ticker;
import dev.freshet.geo.Area;
import dev.freshet.geo.AreaReader;
import dev.freshet.geo.AreaReason;
import dev.freshet.geo.AreaReport;
import dev.freshet.geo.Fragment;
import dev.freshet.geo.Place;
import dev.freshet.geo.Plan;
import dev.freshet.report.Report;
import dev.freshet.store.Page;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The placed pages of an edge with an area, and whether ranges are enough for it. They are not while it holds pages
 * from outside or of unknown place, or relays reports to readers who may. Freshness does not rest on that choice: a
 * range drops every such page, and is never relayed.
 */
final class District implements Replica.Watcher {
    private static final Logger log = LoggerFactory.getLogger(District.class);

    private final Replica replica;
    private final Ticker ticker;
    private final boolean keepsOutside;
    private final long lingerNanos;

    /** Guarded by the replica's lock. */
    private final AreaReader<Page> reader;

    /** Guarded by the replica's lock. */
    private boolean warned;

    private volatile Runnable onWidening = () -> {};
    private volatile boolean holdsOutside;
    private volatile long widenedNanos;
    private volatile boolean hasGaps = true;

    District(Area area, GeoProperties settings, Replica replica) {
        this.replica = replica;
        this.ticker = replica.ticker();
        this.keepsOutside = settings.keepOutside();
        this.lingerNanos = settings.linger().toNanos();
        this.reader = new AreaReader<>(area, ticker);
        this.widenedNanos = ticker.nanos() - lingerNanos;
    }

    Area area() {
        return reader.area();
    }

    /** Names who is told when the full reports come to be needed. It may only wake another thread. */
    void onWidening(Runnable listener) {
        onWidening = listener;
    }

    boolean needsFullReports() {
        return holdsOutside || ticker.nanos() - widenedNanos < lingerNanos;
    }

    /** Calls for the full reports, for a while. */
    void widen() {
        boolean already = needsFullReports();
        widenedNanos = ticker.nanos();
        if (!already) {
            onWidening.run();
        }
    }

    /** Whether a range has been heard since the last {@link #filledIn}. */
    boolean hasGaps() {
        return hasGaps;
    }

    void polled(Poll poll, AreaReport range, Duration age) {
        replica.atomically(() -> {
            hear(range);
            replica.polledInPart(poll, range.rest(), age);
        });
    }

    void pushed(AreaReport range) {
        replica.atomically(() -> {
            hear(range);
            replica.pushedInPart(range.rest());
        });
    }

    /** Takes a whole window of full reports, which tells what the ranges in it left out. */
    void filledIn(Poll poll, Report window, Duration age) {
        replica.atomically(() -> {
            if (replica.polled(poll, window, age) != ReportClient.Outcome.REJECTED) {
                reader.widen(window);
                hasGaps = false;
            }
        });
    }

    void overhear(Fragment fragment, Plan plan) {
        replica.atomically(() -> replica.position()
                .ifPresent(position -> reader.overhear(fragment, plan, position)
                        .forEach(page -> replica.drop(page, AreaReason.REPORTED_IN_AREA))));
    }

    @Override
    public @Nullable Reason objection(Fetch fetch, Page page, Eurl eurl) {
        if (PagePlace.isNone(page)) {
            return null;
        }
        Place place = PagePlace.of(page).orElse(null);
        if (place == null) {
            warnOfLostPlaces();
            widen();
        } else if (!area().contains(place)) {
            if (!keepsOutside) {
                return AreaReason.OUTSIDE_AREA;
            }
            widen();
        }
        return reader.objection(fetch, eurl, place, Objects.requireNonNull(page.stamp()));
    }

    @Override
    public void stored(Page page, Eurl eurl, Duration fetchTime) {
        if (!PagePlace.isNone(page)) {
            reader.keep(page, eurl, PagePlace.of(page).orElse(null), Objects.requireNonNull(page.stamp()));
        }
        holdsOutside = reader.holdsOutside();
    }

    @Override
    public void dropped(Page page, Reason cause) {
        reader.forget(page);
        holdsOutside = reader.holdsOutside();
    }

    @Override
    public void askedToRelay() {
        widen();
    }

    private void warnOfLostPlaces() {
        if (!warned) {
            warned = true;
            log.warn("A page came without Freshet-Place, so this edge follows the full reports. The gateway needs"
                    + " freshet.geo.enabled, and every proxy in between must pass that header on.");
        }
    }

    private void hear(AreaReport range) {
        hasGaps = true;
        reader.hear(range, replica.position().orElse(null)).forEach(replica::drop);
    }
}
