package dev.freshet.change;

import dev.freshet.catalog.Catalog;
import dev.freshet.database.SchemaWatch;
import dev.freshet.row.Change;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/** Keeps the listener's catalog current. Locking the watch, which outlives epochs, keeps catalogs in order. */
final class CatalogFollower {
    private final Connection connection;
    private final SchemaWatch watch;
    private final Announcer announcer;
    private Set<String> schemas = Set.of();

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

    /** Reloads once for the DDL of some transactions, when all of them are visible. */
    void reload(List<Change.Commit> commits, List<String> messages) throws SQLException, InterruptedException {
        synchronized (watch) {
            Visibility.await(connection, snapshot -> commits.stream().allMatch(commit -> snapshot.sees(commit.xid())));
            announce(watch.reload(connection, commits.get(commits.size() - 1), messages));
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
