package dev.freshet.change;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.freshet.core.Threads;
import dev.freshet.core.Ticker;
import dev.freshet.database.Connections;
import dev.freshet.database.Database;
import dev.freshet.database.Prerequisites;
import dev.freshet.database.SchemaWatch;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Follows PostgreSQL through the embedded Debezium engine, as one {@link Epoch} after another.
 *
 * <p>The listener is called, and the futures of {@link #fence} complete, on the feed's own threads.
 * Whatever blocks there holds up every later commit.
 */
public final class DebeziumFeed implements ChangeFeed {
    private static final Logger LOG = LoggerFactory.getLogger(DebeziumFeed.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(50);
    private static final Duration LONGEST_PAUSE = Duration.ofMillis(500);

    private final Database database;
    private final Slot slot;
    private final Ticker ticker;
    private final SchemaWatch schema = new SchemaWatch();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final AtomicLong epochs = new AtomicLong();
    private volatile @Nullable Epoch epoch;
    private volatile @Nullable String problem;
    private volatile @Nullable Thread supervisor;

    /** What the log last said, so that it says nothing twice. Only the supervisor uses it. */
    private String logged = "";

    /** The slot's name starts with {@code freshet_}, and no other node may use it. */
    public DebeziumFeed(Database database, String slotName, Ticker ticker) {
        this.database = database;
        this.slot = new Slot(slotName);
        this.ticker = ticker;
    }

    @Override
    public synchronized void start(ChangeListener listener) {
        if (supervisor != null || isClosed()) {
            throw new IllegalStateException("A feed starts only once.");
        }
        try (var connections = new ConnectionSet(database);
                Connection connection = connections.open("control", Epoch.STALL)) {
            Prerequisites.check(connection).forEach(LOG::warn);
            slot.clear(connection);
        } catch (SQLException e) {
            throw Connections.explain(database, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
        Thread thread = Threads.named("epochs").newThread(() -> supervise(listener));
        supervisor = thread;
        thread.start();
    }

    @Override
    public CompletableFuture<Boolean> fence() {
        Epoch current = epoch;
        return current == null ? CompletableFuture.completedFuture(false) : current.fence();
    }

    @Override
    public FeedStatus status() {
        Epoch current = epoch;
        FeedStatus.State state;
        if (supervisor == null || isClosed()) {
            state = FeedStatus.State.STOPPED;
        } else if (current == null || !current.isOpen()) {
            state = FeedStatus.State.CONNECTING;
        } else {
            state = current.isBehind() ? FeedStatus.State.BEHIND : FeedStatus.State.FOLLOWING;
        }
        return new FeedStatus(state, problem, current == null ? 0 : current.retainedWalBytes(), epochs.get());
    }

    @Override
    public synchronized void close() {
        Thread thread = supervisor;
        boolean running = !isClosed();
        closed.countDown();
        if (thread == null || !running) {
            return;
        }
        thread.interrupt();
        Uninterruptibles.joinUninterruptibly(thread, Epoch.STALL);
        try (var connections = new ConnectionSet(database);
                Connection connection = connections.open("control", Epoch.STALL)) {
            slot.release(connection);
        } catch (SQLException e) {
            LOG.debug("The database will drop the slot when it notices that its reader is gone", e);
        }
    }

    private boolean isClosed() {
        return closed.getCount() == 0;
    }

    private void supervise(ChangeListener listener) {
        long pauseMillis = 0;
        while (!Uninterruptibles.awaitUninterruptibly(closed, pauseMillis, TimeUnit.MILLISECONDS)) {
            var current = new Epoch(database, slot, schema, ticker, listener, epochs::incrementAndGet);
            long before = epochs.get();
            epoch = current;
            try {
                String why = current.run(() -> observe(current));
                if (!isClosed()) {
                    complain(why, "The change feed is down, so requests go to the origin: ");
                }
            } catch (RuntimeException | Error e) {
                LOG.error("The change feed failed, and starts again", e);
            }
            epoch = null;
            pauseMillis = epochs.get() > before
                    ? FIRST_PAUSE.toMillis()
                    : Math.min(2 * pauseMillis + FIRST_PAUSE.toMillis(), LONGEST_PAUSE.toMillis());
        }
    }

    private void observe(Epoch current) {
        if (current.awaitsOlderTransactions()) {
            complain(
                    "a transaction that began earlier has not ended (see pg_stat_activity)",
                    "The change feed cannot start yet: ");
        } else if (current.isOpen() && current.isBehind()) {
            complain("a fence is overdue", "The change feed is behind, so requests go to the origin: ");
        } else if (current.isOpen() && isNews("following")) {
            LOG.info("Following the database's changes through slot {}", slot.name());
        }
    }

    private void complain(String why, String consequence) {
        problem = why;
        if (isNews(why)) {
            LOG.warn("{}{}", consequence, why);
        }
    }

    private boolean isNews(String state) {
        boolean news = !state.equals(logged);
        logged = state;
        return news;
    }
}
