package dev.freshet.change;

import com.google.common.base.Throwables;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import dev.freshet.core.Ticker;
import dev.freshet.database.Database;
import dev.freshet.database.Prerequisites;
import dev.freshet.database.SchemaWatch;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One unbroken stretch of the feed, on a fresh slot. Nothing in it is ever retried or resumed: the
 * first failure of any part ends it, so a gap cannot go unnoticed.
 */
final class Epoch {
    /** For a small query, and for a stream that owes a fence. The server pings every three seconds. */
    static final Duration STALL = Duration.ofSeconds(5);

    /** Past this lag, starting with an empty cache is quicker than catching up. */
    static final Duration HOPELESS = Duration.ofSeconds(30);

    private static final Logger LOG = LoggerFactory.getLogger(Epoch.class);
    private static final Duration LONG_QUERY = Duration.ofSeconds(60);
    private static final Duration POLL_INTERVAL = Duration.ofSeconds(1);
    private static final Duration WATCH_INTERVAL = Duration.ofMillis(250);

    private final Slot slot;
    private final SchemaWatch schema;
    private final Ticker ticker;
    private final ConnectionSet connections;
    private final Announcer announcer;
    private final Fences fences;
    private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("feed"));
    private final CountDownLatch ended = new CountDownLatch(1);
    private final AtomicReference<String> why = new AtomicReference<>("");
    private final long startNanos;
    private volatile @Nullable WalReader reader;
    private volatile boolean creatingSlot;
    private volatile long retainedWalBytes;

    Epoch(Database database, Slot slot, SchemaWatch schema, Ticker ticker, ChangeListener listener, Runnable onOpen) {
        this.slot = slot;
        this.schema = schema;
        this.ticker = ticker;
        this.connections = new ConnectionSet(database);
        this.announcer = new Announcer(listener, onOpen);
        this.fences = new Fences(ticker);
        this.startNanos = ticker.nanos();
    }

    /** Follows the database until something fails, calls {@code onTick} meanwhile, and says what failed. */
    String run(Runnable onTick) {
        try {
            spawn(this::follow);
            while (!ended.await(WATCH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
                watch();
                onTick.run();
            }
        } catch (InterruptedException e) {
            end("Freshet is stopping");
            Thread.currentThread().interrupt();
        } finally {
            connections.close();
            threads.shutdownNow();
            try {
                announcer.close(why());
            } finally {
                fences.close();
            }
        }
        return why();
    }

    /** The first reason wins; the others are its consequences. */
    private void end(String reason) {
        why.compareAndSet("", reason);
        ended.countDown();
    }

    CompletableFuture<Boolean> fence() {
        return isOpen() ? fences.request() : CompletableFuture.completedFuture(false);
    }

    boolean isOpen() {
        return announcer.isOpen();
    }

    boolean isBehind() {
        return fences.lagNanos() > Fences.LONGEST_WAIT.toNanos();
    }

    /** Whether the start is being held up by a transaction that began before it. */
    boolean awaitsOlderTransactions() {
        return creatingSlot && ticker.nanos() - startNanos > Fences.LONGEST_WAIT.toNanos();
    }

    long retainedWalBytes() {
        return retainedWalBytes;
    }

    private String why() {
        return Objects.requireNonNull(why.get());
    }

    private void follow() throws SQLException, InterruptedException {
        Connection control = connections.open("control", STALL);
        slot.release(control);
        Prerequisites.check(control);
        slot.clear(control);
        String database = control.getCatalog();
        // Also notices a dead server while the slot's creation waits.
        spawn(() -> repeat(() -> retainedWalBytes = slot.retainedBytes(control)));

        Connection replication = connections.openReplication(Duration.ZERO);
        creatingSlot = true;
        slot.create(replication);
        creatingSlot = false;
        var stream = new WalReader(replication, slot, ticker);
        reader = stream;

        var sender = new FenceSender(connections.open("fence", STALL), fences, stream);
        var visibility = new Visibility(connections.open("snapshot", STALL), announcer::visible);
        var catalog = new CatalogFollower(connections.open("catalog", LONG_QUERY), schema, announcer);
        var dispatcher = new Dispatcher(fences, announcer, catalog, visibility);
        var decoder = new PgOutput(sender::widen, dispatcher);
        Consumer<ByteBuffer> onBatch = batch -> attempt(() -> {
            decoder.decode(batch);
            dispatcher.flush();
        });
        try (var engine = new Engine(connections, slot, database, stream, onBatch, this::fail)) {
            engine.start();
            spawn(sender::run);
            spawn(visibility::run);
            repeat(() -> {
                if (isOpen()) {
                    catalog.poll();
                }
            });
        }
    }

    private void watch() {
        WalReader stream = reader;
        long lag = fences.lagNanos();
        if (lag > HOPELESS.toNanos()) {
            end("the feed fell more than " + HOPELESS.toSeconds() + " s behind the database");
        } else if (stream != null && Math.min(lag, stream.silentNanos()) > STALL.toNanos()) {
            end("the replication stream stalled for " + STALL.toSeconds() + " s");
        }
    }

    private void repeat(Step step) throws SQLException, InterruptedException {
        while (!ended.await(POLL_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)) {
            step.run();
        }
    }

    private void spawn(Step step) {
        threads.execute(() -> attempt(step));
    }

    /** Does nothing once the epoch has ended, so no fence can pass a batch that failed. */
    private void attempt(Step step) {
        try {
            if (ended.getCount() > 0) {
                step.run();
            }
        } catch (SQLException | InterruptedException | RuntimeException | Error e) {
            fail(e);
        }
    }

    private void fail(Throwable failure) {
        LOG.debug("A part of the change feed failed", failure);
        end(describe(failure));
    }

    /** One line: the further lines of a server's error can hold row values. */
    static String describe(Throwable failure) {
        Throwable cause = Throwables.getCausalChain(failure).stream()
                .filter(link -> link instanceof SetupException || link instanceof SQLException)
                .findFirst()
                .orElseGet(() -> Throwables.getRootCause(failure));
        if (cause instanceof SQLException && cause.getCause() instanceof IOException broken) {
            return "the connection to the database failed ("
                    + Objects.requireNonNullElse(broken.getMessage(), "closed by the server") + ")";
        }
        return Objects.toString(cause.getMessage(), "")
                .lines()
                .filter(line -> !line.isBlank())
                .findFirst()
                .orElse(cause.toString());
    }
}
