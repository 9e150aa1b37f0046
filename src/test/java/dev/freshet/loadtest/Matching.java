package dev.freshet.loadtest;

import dev.freshet.attribution.Accounts;
import dev.freshet.attribution.Attribution;
import dev.freshet.attribution.Likeness;
import dev.freshet.attribution.Sorter;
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
import dev.freshet.core.Threads;
import dev.freshet.core.Ticker;
import dev.freshet.database.CatalogLoader;
import dev.freshet.footprint.Query;
import dev.freshet.footprint.Session;
import dev.freshet.footprint.SqlAnalyzer;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.store.CacheDirectory;
import dev.freshet.store.Content;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Pages;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Row changes matched a second, by the real analyser, cache manager and store, without a feed or HTTP. */
final class Matching implements AutoCloseable {
    private static final int FEW = 10_000;
    private static final int BATCH = 2_000;
    private static final String PLOT = "Row changes matched a second";
    private static final QualifiedName ITEM = new QualifiedName("public", "item");
    private static final Session SESSION = new Session("postgres", List.of("public"), "UTC", true, Set.of(), false);
    private static final Content BODY = new Pages.Text("");
    private static final long INT4 = 23;

    private final int pages;
    private final ExecutorService upkeep = Executors.newSingleThreadExecutor(Threads.named("store"));
    private final ReportLog reports = new ReportLog(Schedule.DEFAULT, Ticker.SYSTEM, () -> 1);
    private final Attribution attribution = new Attribution(Ticker.SYSTEM, sender -> false);
    private final Random random = new Random(1);
    private final CacheManager manager;
    private final Tracker tracker;
    private long xid;

    private Matching(Catalog catalog, int pages) {
        this.pages = pages;
        manager = new CacheManager(
                new PageStore(Long.MAX_VALUE / 2, Ticker.SYSTEM, upkeep),
                new CacheDirectory(null),
                reports,
                Ticker.SYSTEM);
        tracker = new GatewayTracker(
                manager,
                attribution,
                new FillJudge(
                        new SqlAnalyzer(),
                        new Sorter(attribution, Ticker.SYSTEM),
                        new Accounts(),
                        manager,
                        Duration.ZERO),
                new SecondLooks(manager, attribution, null),
                () -> CompletableFuture.completedFuture(true),
                false,
                Ticker.SYSTEM);
        manager.opened(catalog);
        IntStream.range(0, pages).forEach(this::fill);
    }

    static void measure(Bench bench) throws Exception {
        Catalog catalog;
        try (Connection connection = ItemSite.newDatabase(bench.postgres, 1).connect()) {
            catalog = CatalogLoader.load(connection, 1);
        }
        Matching few = bench.own(new Matching(catalog, FEW));
        long before = Memory.liveHeap();
        bench.say("filling %,d pages", bench.options.pages);
        Matching many = bench.own(new Matching(catalog, bench.options.pages));
        double perPage = (double) (Memory.liveHeap() - before) / many.pages;
        few.changesPerSecond(bench.options.seconds);
        bench.profileThisProcess();
        bench.interleave(List.of(few.turn(bench), many.turn(bench)));
        double rate = bench.median(PLOT, many.name());
        double ratio = bench.median(PLOT, few.name()) / rate;
        bench.judge(PLOT + ", each dropping a page", bench.medians(PLOT), "10,000 with the most pages", rate >= 10_000);
        bench.judge(
                "Cost of a change with " + many.name(),
                Results.number(ratio) + " times that with " + few.name(),
                "at most 2",
                ratio <= 2);
        bench.judge(
                "Heap per page for key, footprint, index and store, bytes",
                Results.number(perPage),
                "under 1,024",
                perPage < 1024);
    }

    private String name() {
        return Results.number(pages) + " pages";
    }

    private Callable<?> turn(Bench bench) {
        return () -> bench.sample(PLOT, name(), changesPerSecond(bench.options.seconds));
    }

    /** Only the changes are timed. Between batches, the pages that they dropped are filled again. */
    private double changesPerSecond(int seconds) {
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(seconds);
        long busy = 0;
        long changes = 0;
        while (System.nanoTime() < end) {
            int[] ids = random.ints(0, pages).distinct().limit(BATCH).toArray();
            List<Change> batch = Arrays.stream(ids).mapToObj(this::update).toList();
            long start = System.nanoTime();
            batch.forEach(manager::changed);
            manager.visible(transaction -> true);
            manager.fenced(System.nanoTime());
            busy += System.nanoTime() - start;
            changes += BATCH;
            if (manager.trackedPages() != pages - BATCH) {
                throw new IllegalStateException(
                        BATCH + " changes dropped " + (pages - manager.trackedPages()) + " pages.");
            }
            reports.due();
            Arrays.stream(ids).forEach(this::fill);
        }
        return changes * 1e9 / busy;
    }

    private Change update(int id) {
        return new Change.OfRow(
                new Change.Commit(++xid, Instant.EPOCH), ITEM, item(id, "old"), item(id, "new"), Set.of("id"));
    }

    private static dev.freshet.row.Row item(int id, String note) {
        return new dev.freshet.row.Row(Map.of("id", new Cell.Text(Integer.toString(id)), "note", new Cell.Text(note)));
    }

    private void fill(int id) {
        try (Render render = tracker.begin(Pages.resource("/item/" + id), new Render.Options(true, false, Set.of()))) {
            var query = new Query(
                    "select note from item where id = $1",
                    List.of(new Query.Parameter(INT4, new Cell.Text(Integer.toString(id)))),
                    SESSION);
            attribution.observe(
                    new Observation.Ran(List.of(render.id()), Sender.UNKNOWN, query, System.nanoTime(), () -> true));
            Render.Verdict verdict = render.finish(Headers.NONE, Likeness.NONE);
            Object outcome =
                    verdict instanceof Render.Verdict.Trackable ? render.store("", BODY, Duration.ofDays(1)) : verdict;
            if (!(outcome instanceof Render.Admission.Stored)) {
                throw new IllegalStateException("A page was not stored: " + outcome);
            }
        }
    }

    @Override
    public void close() {
        upkeep.shutdown();
    }
}
