package dev.freshet.change;

import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.database.SchemaWatch;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken stretch of a log that a {@link WalRelay} reads, perhaps on another node. The fences, the
 * snapshots and the catalog are this node's own. It opens when the first of its fences comes back.
 *
 * <p>One thread starts it, feeds it and closes it.
 */
public final class RelayedEpoch {
    private final SchemaWatch schema;
    private final Ticker ticker;
    private final LongConsumer onFence;
    private final Workers workers = new Workers();
    private final ConnectionSet connections;
    private final Announcer announcer;
    private final Fences fences;
    private @Nullable Dispatcher dispatcher;

    /** After the listener, {@code onFence} is told when a fence that has come back was sent. */
    public RelayedEpoch(
            Database database,
            SchemaWatch schema,
            Ticker ticker,
            ChangeListener listener,
            Runnable onOpen,
            LongConsumer onFence) {
        this.schema = schema;
        this.ticker = ticker;
        this.onFence = onFence;
        this.connections = new ConnectionSet(database);
        this.announcer = new Announcer(listener, onOpen);
        this.fences = new Fences(ticker);
    }

    /** Connects to the database, or else leaves a {@link #failure}. */
    public void start() {
        workers.spawn(this::watch);
        workers.attempt(() -> {
            Connection fencing = connections.open("fence", Epoch.STALL);
            var visibility = new Visibility(connections.open("snapshot", Epoch.STALL), announcer::visible);
            var catalog = new CatalogFollower(connections.open("catalog", Epoch.LONG_QUERY), schema, announcer);
            dispatcher = new Dispatcher(fences, announcer, catalog, visibility, ticker);
            workers.spawn(() -> sendFences(fencing));
            workers.spawn(visibility::run);
            workers.spawn(() -> workers.repeat(() -> {
                if (isOpen()) {
                    catalog.poll();
                }
            }));
        });
    }

    /** Gives the listener all of the entries, DDL too, or else leaves a {@link #failure}. */
    public void take(List<WalEntry> entries) {
        workers.attempt(() -> {
            Dispatcher to = Objects.requireNonNull(dispatcher, "start comes first");
            for (WalEntry entry : entries) {
                if (entry instanceof WalEntry.Changed changed) {
                    to.change(changed.change());
                } else if (entry instanceof WalEntry.Fence fence) {
                    to.message(fence.commit(), Fences.PREFIX, fence.nonce());
                } else if (entry instanceof WalEntry.Ddl ddl) {
                    to.message(ddl.commit(), SchemaWatch.PREFIX, ddl.message());
                }
            }
            to.flush();
        });
    }

    /** Why this epoch must be closed, or null while it holds. */
    public @Nullable String failure() {
        return workers.hasEnded() ? workers.why() : null;
    }

    /** Leaves a {@link #failure}, and frees the feeding thread from any query. For any thread. */
    public void abort(String why) {
        workers.end(why);
        connections.close();
    }

    public void close(String why) {
        abort(why);
        workers.close();
        try {
            announcer.close(why);
        } finally {
            fences.close();
        }
    }

    /** As {@link ChangeFeed#fence}. For any thread. */
    public CompletableFuture<Boolean> fence() {
        return isOpen() ? fences.request() : CompletableFuture.completedFuture(false);
    }

    public boolean isOpen() {
        return announcer.isOpen();
    }

    public boolean isBehind() {
        return fences.lagNanos() > Fences.LONGEST_WAIT.toNanos();
    }

    private void sendFences(Connection connection) throws SQLException, InterruptedException {
        while (!Thread.interrupted()) {
            Fences.Fence fence = fences.next();
            var unused = fence.passed().thenAccept(passed -> {
                if (passed) {
                    onFence.accept(fence.sentNanos());
                }
            });
            ConnectionSet.value(
                    connection, "select pg_logical_emit_message(true, ?, ?::text)", Fences.PREFIX, fence.nonce());
        }
    }

    private void watch() throws InterruptedException {
        while (!workers.awaitEnd(Workers.WATCH_INTERVAL)) {
            Epoch.watch(workers, fences, null);
        }
        connections.close();
    }
}
