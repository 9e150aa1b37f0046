package dev.freshet.admin;

import dev.freshet.admin.history.DropQuery;
import dev.freshet.admin.history.DropRecord;
import dev.freshet.admin.history.History;
import dev.freshet.admin.stats.Traffic;
import dev.freshet.attribution.Accounts;
import dev.freshet.cache.CacheManager;
import dev.freshet.core.Ticker;
import dev.freshet.footprint.Footprint;
import dev.freshet.http.StoredResponse;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.url.PageUrl;
import dev.freshet.url.Resource;
import dev.freshet.web.Copy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that is known of one page, without asking the origin. */
final class PageViews {
    private static final int MAX_COPIES = 20;
    private static final int MAX_DROPS = 50;

    /** The {@code renders} are the latest for each host and scheme, whether or not they were stored. */
    record View(
            String typeA,
            String typeB,
            String eurl,
            List<Stored> copies,
            List<Heard> renders,
            List<DropRecord> history) {}

    /**
     * The statements that ran during one render, and whose each was.
     *
     * @param refusing the one that kept the page out of the cache, if one did
     */
    record Heard(String url, List<Accounts.Line> statements, Accounts.@Nullable Line refusing) {}

    /** One copy, for one host and variant. It has a stamp and statements if it is tracked. */
    record Stored(
            String url,
            String variant,
            int status,
            int bytes,
            @Nullable String stamp,
            long secondsLeft,
            @Nullable Instant stored,
            @Nullable Double renderMillis,
            long hits,
            List<Statement> statements) {}

    record Statement(String sql, boolean readsClock, List<Read> reads) {}

    record Read(String table, String reads) {}

    private final PageStore store;
    private final CacheManager manager;
    private final Accounts accounts;
    private final Traffic traffic;
    private final History history;
    private final Ticker ticker;
    private final boolean showValues;

    PageViews(
            PageStore store,
            CacheManager manager,
            Accounts accounts,
            Traffic traffic,
            History history,
            Ticker ticker,
            boolean showValues) {
        this.store = store;
        this.manager = manager;
        this.accounts = accounts;
        this.traffic = traffic;
        this.history = history;
        this.ticker = ticker;
        this.showValues = showValues;
    }

    View of(Address address) {
        PageUrl url = address.url();
        return new View(
                url.typeA(),
                url.typeB(),
                url.eurl().toString(),
                pagesAt(address).limit(MAX_COPIES).map(this::describe).toList(),
                accounts.pages()
                        .filter(address::names)
                        .limit(MAX_COPIES)
                        .flatMap(page -> heard(page).stream())
                        .toList(),
                history.find(DropQuery.ofPage(url.eurl(), MAX_DROPS)).drops());
    }

    Optional<Heard> heard(Resource page) {
        return accounts.of(page).map(account -> new Heard(page.toString(), account.statements(), account.refusing()));
    }

    /** Whether the page's latest render was refused for something that the next may not meet. */
    boolean isProvisional(Resource page) {
        return accounts.of(page).filter(Accounts.Account::provisional).isPresent();
    }

    Stream<Page> pagesAt(Address address) {
        return store.all().filter(page -> address.names(page.resource()));
    }

    Stored describe(Page page) {
        StoredResponse response = ((Copy) page.content()).response();
        Optional<Traffic.Life> life = traffic.lifeOf(page);
        Duration left =
                response.freshness().lifetime().minus(response.freshness().age(ticker.nanos()));
        return new Stored(
                page.resource().toString(),
                // A variant may hold the value of a cookie or a credential.
                showValues || page.variant().isEmpty()
                        ? page.variant()
                        : String.join(", ", response.variant().names()),
                response.status(),
                response.body().plain().length,
                page.stamp() == null ? null : page.stamp().toString(),
                Math.max(0, left.toSeconds()),
                life.map(Traffic.Life::stored).orElse(null),
                life.map(Traffic.Life::renderTime)
                        .map(time -> time.toNanos() / 1e6)
                        .orElse(null),
                life.map(Traffic.Life::hits).orElse(0L),
                manager.footprints(page).stream().map(this::describe).distinct().toList());
    }

    private Statement describe(Footprint footprint) {
        return new Statement(
                footprint.shape(),
                footprint.readsClock(),
                footprint.reads().stream()
                        .map(read -> new Read(read.table().toString(), read.describe(showValues)))
                        .toList());
    }
}
