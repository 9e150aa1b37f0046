package dev.freshet.cache;

import static dev.freshet.testing.RangeFootprint.insert;
import static dev.freshet.testing.RangeFootprint.ofRow;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.cache.Render.Admission;
import dev.freshet.catalog.Catalog;
import dev.freshet.core.Reason;
import dev.freshet.footprint.Footprint;
import dev.freshet.footprint.KeyProbe;
import dev.freshet.footprint.TableRead;
import dev.freshet.report.ReportLog;
import dev.freshet.report.Schedule;
import dev.freshet.row.Cell;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import dev.freshet.store.CacheDirectory;
import dev.freshet.store.Page;
import dev.freshet.store.PageStore;
import dev.freshet.testing.Pages;
import dev.freshet.testing.RangeFootprint;
import dev.freshet.url.Resource;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CacheManagerTest {
    private final AtomicLong clock = new AtomicLong();
    private final Queue<Runnable> upkeep = new LinkedBlockingQueue<>();
    private volatile Runnable onStoreClock = () -> {};
    private final PageStore store = new PageStore(1 << 20, this::storeClock, upkeep::add);
    private final List<Reason> causes = new CopyOnWriteArrayList<>();
    private CacheManager manager;

    /** What each reading of the manager's clock adds to it, which stands for the cost of trying a read. */
    private volatile long tickNanos = 1;

    /** Reads every row until a probe has been answered, and then row 2. */
    private record Join(String shape, Set<QualifiedName> objects, boolean readsClock) implements Footprint, KeyProbe {
        Join() {
            this("a join", Set.of(), false);
        }

        @Override
        public List<TableRead> reads() {
            return List.of(new RangeFootprint(null, null));
        }

        @Override
        public long valueBytes() {
            return 0;
        }

        @Override
        public Optional<KeyProbe> nextProbe() {
            return Optional.of(this);
        }

        @Override
        public String sql() {
            return "the keys";
        }

        @Override
        public Footprint narrowed(List<List<Cell>> rows) {
            return ofRow(2);
        }

        @Override
        public Footprint abandoned() {
            return new RangeFootprint(null, null);
        }
    }

    @BeforeEach
    void open() {
        open(new CacheDirectory(null));
    }

    private void open(CacheDirectory directory) {
        manager = new CacheManager(
                store,
                directory,
                new ReportLog(Schedule.DEFAULT, clock::get, () -> 1),
                () -> clock.addAndGet(tickNanos));
        manager.addListener(new CacheListener() {
            @Override
            public void dropped(Drop drop) {
                causes.add(drop.cause());
            }
        });
        manager.opened(new Catalog(1, "db", 17, Set.of(), Map.of(), Map.of(), Map.of(), Map.of(), Map.of()));
    }

    @Test
    void aChangeThatTheProbeOvertookStillFindsThePageWide() {
        var asked = new CompletableFuture<Void>();
        var fence = new CompletableFuture<Boolean>();
        try (var narrower = new Narrower(manager, sql -> Optional.of(List.of()), () -> {
            asked.complete(null);
            return fence;
        })) {
            manager.addListener(narrower);
            admit("/join", Stream.of(new Join()));
            CompletableFuture.anyOf(asked, narrower.caughtUp()).join();

            manager.changed(insert(7, 1));
            fence.complete(true);

            assertThat(store.all()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aJoinIsNarrowedOnlyIfItsFenceComesBack(boolean fenced) {
        try (var narrower =
                new Narrower(manager, sql -> Optional.of(List.of()), () -> CompletableFuture.completedFuture(fenced))) {
            manager.addListener(narrower);
            Page page = admit("/join", Stream.of(new Join()));
            narrower.caughtUp().join();

            assertThat(manager.footprints(page)).containsExactly(fenced ? ofRow(2) : new Join());
        }
    }

    @Test
    void aJoinIsProbedAgainOnlyWhenItsLastWitnessHasGone() {
        AtomicInteger probes = new AtomicInteger();
        try (var narrower = narrower(sql -> {
            probes.incrementAndGet();
            return Optional.of(List.of());
        })) {
            Page first = narrowed("/first", narrower);
            Page second = narrowed("/second", narrower);
            manager.drop(first, DropCause.EVICTED);
            Page third = narrowed("/third", narrower);
            assertThat(probes).hasValue(1);
            assertThat(List.of(second, third)).map(manager::footprints).containsOnly(List.of(ofRow(2)));

            manager.drop(third, DropCause.EVICTED);
            narrowed("/fourth", narrower);
            assertThat(probes).hasValue(2);
        }
    }

    @Test
    void aProbeThatFailedSetsNoPrecedent() {
        AtomicInteger probes = new AtomicInteger();
        try (var narrower =
                narrower(sql -> probes.incrementAndGet() == 1 ? Optional.empty() : Optional.of(List.of()))) {
            narrowed("/first", narrower);

            assertThat(manager.footprints(narrowed("/second", narrower))).containsExactly(ofRow(2));
        }
    }

    @Test
    void smallPagesThatReadMuchAreEvictedButSharedReadsCountOnce() {
        IntStream.range(0, 60).forEach(n -> admit("/same/" + n, rows(0)));
        assertThat(store.all()).hasSize(60);

        IntStream.range(0, 60).forEach(n -> admit("/own/" + n, rows(1000 * n)));

        assertThat(store.all().filter(page -> page.resource().url().path().startsWith("/own")))
                .hasSizeBetween(1, 20);
        assertThat(store.all()).hasSize(manager.trackedPages());
    }

    @Test
    void theLateNewsOfAnExpiryLeavesTheSuccessorTracked() {
        admit("/a", Stream.of(ofRow(1)));
        clock.addAndGet(Duration.ofHours(2).toNanos());
        Page successor = admit("/a", Stream.of(ofRow(1)));
        while (!upkeep.isEmpty()) {
            upkeep.remove().run();
        }

        assertThat(store.all()).containsExactly(successor);
        assertThat(manager.purgeAll()).isEqualTo(1);
        assertThat(store.all()).isEmpty();
    }

    @Test
    void aPurgeRefusesOnlyTheRendersThatItNames() {
        long start = clock.incrementAndGet();
        new Purge(Purge.Kind.URL, null, "/a").applyTo(manager);
        new Purge(Purge.Kind.PREFIX, "shop.test", "/blog/").applyTo(manager);
        new Purge(Purge.Kind.URL, "other.test", "/b").applyTo(manager);
        Purge.ofTable("unread").applyTo(manager);

        assertThat(Stream.of("/a", "/b", "/blog/c", "/d").filter(target -> isStored(target, start)))
                .containsExactly("/b", "/d");
        assertThat(isStored("/a", clock.incrementAndGet())).isTrue();

        Purge.ofTable("t").applyTo(manager);
        assertThat(isStored("/d", start)).isFalse();
    }

    @Test
    void aRenderIsRefusedWhenItsPurgeHasBeenForgotten() {
        long start = clock.incrementAndGet();
        new Purge(Purge.Kind.URL, null, "/a").applyTo(manager);
        IntStream.range(0, 5_000).forEach(n -> new Purge(Purge.Kind.URL, null, "/b").applyTo(manager));

        assertThat(isStored("/a", start)).isFalse();
    }

    @Test
    void whileTheStoreIsEmptiedTheLockIsFreeAndNothingEnters() {
        admit("/a", Stream.of(ofRow(1)));
        List<Boolean> storedMeanwhile = new ArrayList<>();
        onStoreClock = () -> {
            onStoreClock = () -> {};
            assertThat(Thread.holdsLock(manager)).isFalse();
            storedMeanwhile.add(isStored("/b", clock.incrementAndGet()));
        };

        assertThat(manager.purgeAll()).isOne();

        assertThat(storedMeanwhile).containsExactly(false);
        assertThat(store.all()).isEmpty();
        assertThat(isStored("/b", clock.incrementAndGet())).isTrue();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChangeDeletesNoFileItselfButNoFenceCountsBeforeTheFileIsGone(boolean toEverything, @TempDir Path pages) {
        var writer = Executors.newSingleThreadScheduledExecutor();
        var resume = new CompletableFuture<Void>();
        try (var directory = new CacheDirectory(pages, writer)) {
            open(directory);
            Path file = pages.resolve(directory.nameOf(stored(directory)).orElseThrow());
            writer.execute(resume::join);

            Change row = insert(7, 1);
            manager.changed(toEverything ? new Change.OfEverything(row.commit(), "a role") : row);
            assertThat(store.all()).isEmpty();
            assertThat(file).exists();

            manager.fenced(clock.get());
            assertThat(file).doesNotExist();
            resume.complete(null);
        }
    }

    @Test
    void readsThatTheIndexCannotTellApartAreDroppedOnlyWhenChangesKeepComing() {
        Page keyed = admit("/keyed", Stream.of(ofRow(-1)));
        IntStream.range(0, 200).forEach(n -> admit("/keyless/" + n, Stream.of(ofRow(n).keyless())));
        tickNanos = MatchBudget.MOST_SAVED.toNanos() / 200;

        for (int change = 0; change < 10; change++) {
            manager.changed(insert(change, 1_000));
            clock.addAndGet(Duration.ofSeconds(1).toNanos());
        }
        assertThat(causes).isEmpty();

        IntStream.range(0, 100).forEach(change -> manager.changed(insert(change, 1_000)));
        assertThat(causes).hasSizeBetween(100, 199).containsOnly(DropCause.TOO_MANY_READS);
        assertThat(store.holds(keyed)).isTrue();
    }

    @Test
    void skippedRowsDropTheirTablesPagesAndRefuseItsRenders() {
        admit("/a", Stream.of(ofRow(1)));
        Change.Commit commit = insert(7, 1).commit();

        manager.rowsSkipped(new Change.OfTable(commit, new QualifiedName("public", "unread")));
        assertThat(causes).isEmpty();

        manager.rowsSkipped(new Change.OfTable(commit, RangeFootprint.TABLE));
        assertThat(causes).containsExactly(DropCause.FEED_BEHIND);
        assertThat(isStored("/a", clock.incrementAndGet())).isFalse();
    }

    private long storeClock() {
        onStoreClock.run();
        return clock.incrementAndGet();
    }

    private Page stored(CacheDirectory directory) {
        Page page = admit("/a", Stream.of(ofRow(1)));
        directory.caughtUp().join();
        return page;
    }

    private boolean isStored(String target, long startNanos) {
        return offer(target, startNanos, Stream.of(ofRow(1))) instanceof Admission.Stored;
    }

    private Narrower narrower(Narrower.KeySource keys) {
        var narrower = new Narrower(manager, keys, () -> CompletableFuture.completedFuture(true));
        manager.addListener(narrower);
        return narrower;
    }

    private Page narrowed(String target, Narrower narrower) {
        Page page = admit(target, Stream.of(new Join()));
        narrower.caughtUp().join();
        return page;
    }

    private static Stream<RangeFootprint> rows(int first) {
        return IntStream.range(first, first + 1000).mapToObj(RangeFootprint::ofRow);
    }

    private Page admit(String target, Stream<? extends Footprint> reads) {
        return ((Admission.Stored) offer(target, clock.incrementAndGet(), reads)).page();
    }

    private Admission offer(String target, long now, Stream<? extends Footprint> reads) {
        Resource resource = Pages.resource(target);
        return manager.admit(
                resource,
                "",
                now,
                reads.map(read -> new Dependency(read, now)).toList(),
                stamp -> new Page(
                        resource,
                        "",
                        new Pages.Text("x"),
                        now + Duration.ofHours(1).toNanos(),
                        stamp));
    }
}
