package dev.freshet.change;

import com.google.common.base.Throwables;
import dev.freshet.core.SetupException;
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
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken stretch of the feed, on a fresh slot. Nothing in it is ever retried or resumed: the
 * first failure of any part ends it, so a gap cannot go unnoticed.
 */
final class Epoch {
    /** For a small query, and for a stream that owes a fence. The server pings every three seconds. */
    static final Duration STALL = Duration.ofSeconds(5);

    /** Past this lag, starting with an empty cache is quicker than catching up. */
    static final Duration HOPELESS = Duration.ofSeconds(30);

    static final Duration LONG_QUERY = Duration.ofSeconds(60);

    private final Slot slot;
    private final SchemaWatch schema;
    private final Ticker ticker;
    private final ConnectionSet connections;
    private final Announcer announcer;
    private final Fences fences;
    private final Workers workers = new Workers();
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
            workers.spawn(this::follow);
            while (!workers.awaitEnd(Workers.WATCH_INTERVAL)) {
                watch(workers, fences, reader);
                onTick.run();
            }
        } catch (InterruptedException e) {
            workers.end("Freshet is stopping");
            Thread.currentThread().interrupt();
        } finally {
            connections.close();
            workers.close();
            try {
                announcer.close(workers.why());
            } finally {
                fences.close();
            }
        }
        return workers.why();
    }

    /** False tells the caller that hits have stopped, so it must not come before the listener has heard of the end. */
    CompletableFuture<Boolean> fence() {
        return announcer.hasOpened() ? fences.request() : CompletableFuture.completedFuture(false);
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

    private void follow() throws SQLException, InterruptedException {
        Connection control = connections.open("control", STALL);
        slot.release(control);
        Prerequisites.check(control);
        slot.clear(control);
        String database = control.getCatalog();
        // Also notices a dead server while the slot's creation waits.
        workers.spawn(() -> workers.repeat(() -> retainedWalBytes = slot.retainedBytes(control)));

        Connection replication = connections.openReplication(Duration.ZERO);
        creatingSlot = true;
        slot.create(replication);
        creatingSlot = false;
        var stream = new WalReader(replication, slot, ticker);
        reader = stream;

        var sender = new FenceSender(connections.open("fence", STALL), fences, stream);
        var visibility = new Visibility(connections.open("snapshot", STALL), announcer::visible);
        var catalog = new CatalogFollower(connections.open("catalog", LONG_QUERY), schema, announcer);
        var dispatcher = new Dispatcher(fences, announcer, catalog, visibility, ticker);
        var decoder = new PgOutput(sender::widen, dispatcher);
        Consumer<ByteBuffer> onBatch = batch -> workers.attempt(() -> {
            decoder.decode(batch);
            dispatcher.flush();
        });
        try (var engine = new Engine(connections, slot, database, stream, onBatch, workers::fail)) {
            engine.start();
            workers.spawn(sender::run);
            workers.spawn(visibility::run);
            workers.repeat(() -> {
                if (isOpen()) {
                    catalog.poll();
                }
            });
        }
    }

    /** Ends work whose fences show that it has stalled or cannot catch up. */
    static void watch(Workers workers, Fences fences, @Nullable WalReader stream) {
        long lag = fences.lagNanos();
        if (lag > HOPELESS.toNanos()) {
            workers.end("the feed fell more than " + HOPELESS.toSeconds() + " s behind the database");
        } else if (stream != null && Math.min(lag, stream.silentNanos()) > STALL.toNanos()) {
            workers.end("the replication stream stalled for " + STALL.toSeconds() + " s");
        }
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
