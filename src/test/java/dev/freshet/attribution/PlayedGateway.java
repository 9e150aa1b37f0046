package dev.freshet.attribution;

import dev.freshet.cache.CacheManager;
import dev.freshet.cache.FillJudge;
import dev.freshet.cache.GatewayTracker;
import dev.freshet.cache.Render;
import dev.freshet.cache.SecondLooks;
import dev.freshet.cache.Tracker;
import dev.freshet.capture.Observation;
import dev.freshet.capture.Sender;
import dev.freshet.catalog.Catalog;
import dev.freshet.core.Headers;
import dev.freshet.footprint.Analysis;
import dev.freshet.footprint.Query;
import dev.freshet.footprint.Session;
import dev.freshet.footprint.SqlReason;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.store.CacheDirectory;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.testing.FakeClock;
import dev.freshet.testing.Pages;
import dev.freshet.testing.RangeFootprint;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The real attribution, judge and Cache Manager on a clock that a test moves. Every statement with {@code id = N}
 * reads row N of one table; any other cannot be tracked.
 */
final class PlayedGateway {
    private static final Session SESSION = new Session("site", List.of(), "UTC", true, Set.of(), false);
    private static final Pattern ROW = Pattern.compile("id = (\\d+)");
    private static final Render.Options FILL = new Render.Options(true, false, Set.of());

    final FakeClock clock = new FakeClock();
    final Attribution attribution =
            new Attribution(clock, sender -> sender.role().equals("ignored"), Duration.ZERO);
    final Accounts accounts = new Accounts();
    private final PageStore store = new PageStore(1L << 30, clock, Runnable::run);
    final CacheManager manager = open(store);
    private final Tracker tracker;
    private long xid;

    PlayedGateway() {
        this(true);
    }

    /** Unless its evidence {@code lapses}, the judge is given a manager that never hears of a commit. */
    PlayedGateway(boolean lapses) {
        CacheManager asked = lapses ? manager : open(new PageStore(1 << 20, clock, Runnable::run));
        var judge = new FillJudge(
                PlayedGateway::analyze, new Sorter(attribution, clock), accounts, asked, Duration.ofSeconds(1));
        tracker = new GatewayTracker(
                manager,
                attribution,
                judge,
                new SecondLooks(manager, attribution, null),
                () -> CompletableFuture.completedFuture(true),
                false,
                clock);
        clock.advance(Duration.ofSeconds(10));
    }

    private CacheManager open(PageStore pages) {
        var opened = new CacheManager(
                pages, new CacheDirectory(null), new ReportLog(Schedule.DEFAULT, clock, () -> 1), clock);
        opened.opened(new Catalog(1, "db", 17, Set.of(), Map.of(), Map.of(), Map.of(), Map.of(), Map.of()));
        return opened;
    }

    private static Analysis analyze(Query query, Catalog unused) {
        Matcher row = ROW.matcher(query.sql());
        return row.find()
                ? new Analysis.Tracked(RangeFootprint.ofRow(Integer.parseInt(row.group(1))))
                : new Analysis.Untrackable(SqlReason.VOLATILE_SQL, "");
    }

    Render fill(String target) {
        return tracker.begin(Pages.resource(target), FILL);
    }

    Render pass(String target) {
        return tracker.begin(Pages.resource(target), Render.Options.PASS);
    }

    Observation statement(Sender sender, String sql, String... ids) {
        return new Observation.Ran(List.of(ids), sender, new Query(sql, List.of(), SESSION), clock.nanos(), () -> true);
    }

    /** A statement that is answered at once. */
    void run(Sender sender, String sql, String... ids) {
        long sent = clock.nanos();
        Observation statement = statement(sender, sql, ids);
        attribution.observe(statement);
        attribution.answered(statement, sent);
    }

    /** Ends a fill and stores its page if it may. Returns {@code stored}, or the code of the reason why not. */
    String finish(Render render, String body) {
        Render.Verdict verdict = render.finish(Headers.NONE, likeness(body));
        if (verdict instanceof Render.Verdict.Untrackable refused) {
            return refused.reason().code();
        }
        if (verdict instanceof Render.Verdict.NoSql) {
            return "no-sql";
        }
        return render.store("", new Pages.Text(body), Duration.ofHours(1)) instanceof Render.Admission.Refused refused
                ? refused.reason().code()
                : "stored";
    }

    static Likeness likeness(String body) {
        return new Likeness("", () -> Optional.of(new Likeness.Digest(body.hashCode(), body.hashCode())));
    }

    Optional<Page> stored(String target) {
        return store.variants(Pages.resource(target)).stream().findFirst();
    }

    /** The rows whose change would drop the page. */
    List<Integer> rowsOf(String target) {
        return manager.footprints(stored(target).orElseThrow()).stream()
                .map(footprint -> ((RangeFootprint) footprint).low())
                .sorted()
                .toList();
    }

    /** The feed tells of a commit, which every connection already sees. */
    void announce(int row) {
        manager.changed(RangeFootprint.insert(++xid, row));
        manager.visible(transaction -> true);
    }
}
