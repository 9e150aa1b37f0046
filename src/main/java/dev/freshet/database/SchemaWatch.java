package dev.freshet.database;

import dev.freshet.catalog.Catalog;
import dev.freshet.database.CatalogLoader.Snapshot;
import dev.freshet.database.Signatures.Fingerprint;
import dev.freshet.row.Change;
import dev.freshet.row.QualifiedName;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the catalog current, and says what each difference may have made stale. For one thread.
 *
 * <p>DDL is announced by event triggers, as logical messages in its own transaction, so fences cover
 * it as they cover rows. Roles, memberships and settings have no triggers, and nor has anything in a
 * database that was prepared without the right to make them. Those are found by {@link #poll}, and
 * show only within the time between two polls, whatever the consistency.
 */
public final class SchemaWatch {
    /** The prefix of the event triggers' logical messages. */
    public static final String PREFIX = "freshet.ddl";

    /** Named by every change of schema: a page that reads system catalogs depends on it. */
    public static final QualifiedName SYSTEM_CATALOGS = new QualifiedName("pg_catalog", "*");

    /** Even with triggers a few commands are silent, such as REASSIGN OWNED. */
    static final int POLLS_PER_FULL_CHECK = 10;

    private @Nullable Snapshot current;
    private long version;
    private long polls;

    /** A catalog, and all that differs from the one before. */
    public record Reload(Catalog catalog, List<Change> changes) {}

    /** Starts afresh, as at the start of an epoch. Versions go on growing. */
    public Catalog load(Connection connection) throws SQLException {
        current = CatalogLoader.snapshot(connection, ++version, null);
        return current.catalog();
    }

    /** Follows a transaction that sent messages with {@link #PREFIX}. It must be visible already. */
    public Reload reload(Connection connection, Change.Commit commit, List<String> messages) throws SQLException {
        Snapshot before = loaded();
        Snapshot after = CatalogLoader.snapshot(connection, ++version, before);
        current = after;
        return new Reload(after.catalog(), SchemaChanges.between(before, after, commit, messages));
    }

    /** As {@link #reload}, for a transaction that was visible before the last load began. It reads nothing. */
    public Reload alreadyLoaded(Change.Commit commit, List<String> messages) {
        Snapshot known = loaded();
        return new Reload(known.catalog(), SchemaChanges.within(known, commit, messages));
    }

    /** Looks for what no trigger announces. Meant to be called about once a second. */
    public Optional<Reload> poll(Connection connection) throws SQLException {
        Snapshot known = loaded();
        boolean full = ++polls % POLLS_PER_FULL_CHECK == 0 || !known.server().announcesDdl();
        boolean unchanged = known.complete()
                && Sql.inSnapshot(
                        connection,
                        () -> matches(connection, known, Fingerprint.ROLES)
                                && (!full || matches(connection, known, Fingerprint.OBJECTS)));
        return unchanged
                ? Optional.empty()
                : Optional.of(reload(connection, new Change.Commit(0, Instant.now()), List.of()));
    }

    private static boolean matches(Connection connection, Snapshot known, Fingerprint part) throws SQLException {
        return part.read(connection) == known.signatures().fingerprint(part);
    }

    private Snapshot loaded() {
        return Objects.requireNonNull(current, "load comes first");
    }
}
