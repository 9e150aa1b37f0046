package dev.freshet.change;

import dev.freshet.catalog.Catalog;
import dev.freshet.database.SchemaWatch;
import dev.freshet.row.Change;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Keeps the listener's catalog current. Locking the watch, which outlives epochs, keeps catalogs in order. */
final class CatalogFollower {
    private final Connection connection;
    private final SchemaWatch watch;
    private final Announcer announcer;
    private Set<String> schemas = Set.of();

    /** Taken before the last reload, whose catalog therefore shows every commit that this sees. */
    private @Nullable Snapshot reloaded;

    CatalogFollower(Connection connection, SchemaWatch watch, Announcer announcer) {
        this.connection = connection;
        this.watch = watch;
        this.announcer = announcer;
    }

    /**
     * Opens the epoch. The commits so far go unannounced, and one of them may still be waiting for a
     * standby, so first every transaction that has an id by now must end.
     */
    void open() throws SQLException, InterruptedException {
        synchronized (watch) {
            long now = Long.parseLong(ConnectionSet.value(connection, "select pg_current_xact_id()"));
            Visibility.await(connection, snapshot -> snapshot.xmin() > now);
            Catalog catalog = watch.load(connection);
            schemas = catalog.schemas();
            announcer.open(catalog);
        }
    }

    /**
     * Reloads once for the DDL of some transactions, when all of them are visible. One reload serves all
     * that had committed by then, so a run of DDL holds the feed up for no longer than a single command.
     */
    void reload(List<Change.Commit> commits, List<String> messages) throws SQLException, InterruptedException {
        synchronized (watch) {
            Change.Commit last = commits.get(commits.size() - 1);
            Predicate<Snapshot> seesAll = snapshot -> commits.stream().allMatch(commit -> snapshot.sees(commit.xid()));
            if (reloaded != null && seesAll.test(reloaded)) {
                announce(watch.alreadyLoaded(last, messages));
            } else {
                Snapshot before = Visibility.await(connection, seesAll);
                announce(watch.reload(connection, last, messages));
                reloaded = before;
            }
        }
    }

    void poll() throws SQLException {
        synchronized (watch) {
            watch.poll(connection).ifPresent(this::announce);
        }
    }

    private void announce(SchemaWatch.Reload reload) {
        Catalog catalog = reload.catalog();
        boolean renamed = !catalog.schemas().containsAll(schemas)
                && reload.changes().stream().anyMatch(Change.OfEverything.class::isInstance);
        schemas = catalog.schemas();
        if (renamed && catalog.serverMajor() < 15) {
            throw new IllegalStateException("a schema was renamed, and PostgreSQL 14 would go on sending its old name");
        }
        announcer.tell(listener -> listener.catalogChanged(reload.catalog(), reload.changes()));
    }
}
