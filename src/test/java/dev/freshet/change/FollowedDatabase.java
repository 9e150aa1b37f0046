package dev.freshet.change;

import static org.awaitility.Awaitility.await;

import dev.freshet.catalog.Catalog;
import dev.freshet.database.Database;
import dev.freshet.database.Preparer;
import dev.freshet.row.Change;
import dev.freshet.testing.TestDatabase;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongPredicate;

/** A feed on a prepared database, and everything that it has told its listener. */
final class FollowedDatabase implements ChangeListener, AutoCloseable {
    private static final AtomicInteger COUNT = new AtomicInteger();

    final String slot = "freshet_test_" + COUNT.incrementAndGet();
    final DebeziumFeed feed;
    final List<String> losses = new CopyOnWriteArrayList<>();
    final AtomicInteger openings = new AtomicInteger();
    final AtomicInteger reloads = new AtomicInteger();
    final AtomicInteger snapshots = new AtomicInteger();
    volatile Catalog catalog;
    volatile Consumer<Change> onChange = change -> {};
    volatile Runnable onLoss = () -> {};

    private final BlockingQueue<Change> changes = new LinkedBlockingQueue<>();
    private final AtomicLong skippedNanos = new AtomicLong();
    private volatile LongPredicate lastSnapshot = xid -> false;

    /** Not started yet. */
    FollowedDatabase(Database database) {
        feed = new DebeziumFeed(database, slot, () -> System.nanoTime() + skippedNanos.get());
    }

    static TestDatabase prepared(TestDatabase database, String schema) {
        database.commit(schema);
        new Preparer(database).apply();
        return database;
    }

    static void eventually(BooleanSupplier condition) {
        await().atMost(Duration.ofSeconds(25))
                .pollInterval(Duration.ofMillis(5))
                .pollInSameThread()
                .until(condition::getAsBoolean);
    }

    FollowedDatabase start() {
        feed.start(this);
        awaitEpoch(1);
        return this;
    }

    void awaitEpoch(int number) {
        eventually(() -> openings.get() >= number && feed.fence().join());
    }

    /** What was announced since the last call, up to a fence sent now. */
    List<Change> drain() {
        eventually(() -> feed.fence().join());
        List<Change> drained = new ArrayList<>();
        changes.drainTo(drained);
        return drained;
    }

    Change awaitChange() {
        eventually(() -> !changes.isEmpty());
        return changes.remove();
    }

    boolean isVisible(Change change) {
        return lastSnapshot.test(change.commit().xid());
    }

    /** Moves the feed's clock on. */
    void skip(Duration time) {
        skippedNanos.addAndGet(time.toNanos());
    }

    @Override
    public void opened(Catalog opening) {
        catalog = opening;
        openings.incrementAndGet();
    }

    @Override
    public void changed(Change change) {
        onChange.accept(change);
        changes.add(change);
    }

    @Override
    public void catalogChanged(Catalog reloaded, List<Change> differences) {
        catalog = reloaded;
        changes.addAll(differences);
        reloads.incrementAndGet();
    }

    @Override
    public void visible(LongPredicate seesTransaction) {
        lastSnapshot = seesTransaction;
        snapshots.incrementAndGet();
    }

    @Override
    public void fenced(long sentNanos) {}

    @Override
    public void lost(String why) {
        onLoss.run();
        losses.add(why);
    }

    @Override
    public void close() {
        feed.close();
    }
}
