package dev.freshet.change;

import dev.freshet.core.Ticker;
import dev.freshet.database.Connections;
import dev.freshet.database.Database;
import dev.freshet.database.Prerequisites;
import dev.freshet.database.SchemaWatch;
import dev.freshet.row.Change;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the log on behalf of several nodes. They all want the same temporary slot, which PostgreSQL
 * gives to one at a time and frees when that one's connection ends. There is no other election.
 */
public final class WalRelay {
    private static final Logger LOG = LoggerFactory.getLogger(WalRelay.class);
    private static final String DUPLICATE_OBJECT = "42710";

    /** A longer message is not a node's fence, but some other role's. */
    private static final int MAX_NONCE_CHARS = 64;

    private final Database database;
    private final Slot slot;
    private final Ticker ticker;
    private volatile @Nullable Term term;

    public WalRelay(Database database, String slotName, Ticker ticker) {
        this.database = database;
        this.slot = new Slot(slotName);
        this.ticker = ticker;
    }

    /**
     * Checks the set-up, and logs its warnings.
     *
     * @throws dev.freshet.core.SetupException if the database cannot be followed
     */
    public void check() {
        try (var connections = new ConnectionSet(database);
                Connection connection = connections.open("control", Epoch.STALL)) {
            Prerequisites.check(connection).forEach(LOG::warn);
        } catch (SQLException e) {
            throw Connections.explain(database, e);
        }
    }

    /**
     * Waits for the slot, then hands on the log without a gap, until something fails or it is no longer
     * wanted. Says which it was.
     */
    public String run(Consumer<List<WalEntry>> out, BooleanSupplier wanted) throws InterruptedException {
        Term current = new Term(out);
        term = current;
        try {
            return current.run(wanted);
        } finally {
            term = null;
        }
    }

    /** Whether this node has the slot, or is creating it. */
    public boolean holdsSlot() {
        Term current = term;
        return current != null && current.holdsSlot;
    }

    /** The log that the slot keeps on the database's disk, whoever holds it. */
    public long retainedWalBytes() {
        Term current = term;
        return current == null ? 0 : current.retainedWalBytes;
    }

    /** One wait for the slot, and one stretch of reading it. */
    private final class Term implements PgOutput.Sink {
        private final Consumer<List<WalEntry>> out;
        private final Workers workers = new Workers();
        private final ConnectionSet connections = new ConnectionSet(database);
        private final List<WalEntry> entries = new ArrayList<>();

        /** These never leave the node. They let the slot advance, and show a stream that has stalled. */
        private final Fences fences = new Fences(ticker);

        private volatile @Nullable WalReader reader;
        private volatile boolean holdsSlot;
        private volatile long retainedWalBytes;

        Term(Consumer<List<WalEntry>> out) {
            this.out = out;
        }

        String run(BooleanSupplier wanted) throws InterruptedException {
            try (workers;
                    connections) {
                workers.spawn(this::read);
                while (!workers.awaitEnd(Workers.WATCH_INTERVAL)) {
                    Epoch.watch(workers, fences, reader);
                    if (!wanted.getAsBoolean()) {
                        workers.end("the log is no longer wanted");
                    }
                }
            }
            return workers.why();
        }

        private void read() throws SQLException, InterruptedException {
            Connection control = connections.open("control", Epoch.STALL);
            slot.release(control);
            Connection gauge = connections.open("control", Epoch.STALL);
            workers.spawn(() -> workers.repeat(() -> retainedWalBytes = slot.retainedBytes(gauge)));
            Connection replication = null;
            while (replication == null) {
                replication = slot.isFree(control) ? claim(control) : null;
                if (replication == null && workers.awaitEnd(Workers.WATCH_INTERVAL)) {
                    return;
                }
            }
            LOG.info("This node reads the database's changes for all, through slot {}", slot.name());
            var stream = new WalReader(replication, slot, ticker);
            reader = stream;
            var sender = new FenceSender(control, fences, stream);
            var decoder = new PgOutput(sender::widen, this);
            Consumer<ByteBuffer> onBatch = batch -> workers.attempt(() -> handOn(decoder, batch));
            try (var engine = new Engine(connections, slot, control.getCatalog(), stream, onBatch, workers::fail)) {
                engine.start();
                sender.run();
            }
        }

        /** The connection that holds the slot, or null if another node was quicker. */
        private @Nullable Connection claim(Connection control) throws SQLException {
            Prerequisites.check(control);
            Connection replication = connections.openReplication(Duration.ZERO);
            holdsSlot = true;
            try {
                slot.create(replication);
                return replication;
            } catch (SQLException e) {
                holdsSlot = false;
                replication.close();
                if (DUPLICATE_OBJECT.equals(e.getSQLState())) {
                    return null;
                }
                throw e;
            }
        }

        private void handOn(PgOutput decoder, ByteBuffer batch) {
            decoder.decode(batch);
            if (!entries.isEmpty()) {
                out.accept(List.copyOf(entries));
                entries.clear();
            }
        }

        @Override
        public void change(Change change) {
            entries.add(new WalEntry.Changed(change));
        }

        @Override
        public void message(Change.Commit commit, String prefix, @Nullable String content) {
            if (prefix.equals(SchemaWatch.PREFIX)) {
                entries.add(new WalEntry.Ddl(commit, content));
            } else if (prefix.equals(Fences.PREFIX)
                    && content != null
                    && content.length() <= MAX_NONCE_CHARS
                    && fences.returned(content).isEmpty()) {
                entries.add(new WalEntry.Fence(commit, content));
            }
        }
    }
}
